import { MAGIC_BYTES, looksLikeEicg } from '@eic/eicg';
import { badInput, counted, inFile } from '@eic/graph';
import type { EdgeSink, Observer } from '@eic/graph';
import { readGraph } from '@eic/ingest';
import type { FormatName, ReadResult, ReaderOptions } from '@eic/ingest';
import { checkRest, compressionOfName, readInput, refuseAsOutput, writeOutput } from '@eic/io';
import type { Input } from '@eic/io';
import { namingShortage } from '@eic/parallel';
import { copyInput } from '../copy.js';
import { startTeam, withTeam } from '../teams.js';
import { buildFile } from './build.js';
import type { BuildOptions, BuildReport, Destination } from './build.js';

export type ConvertOptions = ReaderOptions & BuildOptions;

export interface ConvertReport extends BuildReport {
  format: FormatName;
}

/** An `.eicg` file was only compressed or decompressed. `bytes` is its plain size. */
export interface CopyReport {
  format: 'eicg';
  bytes: number;
}

/** Less than this is converted sooner than workers start. */
const SMALL_INPUT_BYTES = 4 << 20;

/** Reads a graph and writes it as `.eicg`. Either path may be `-`. */
export function convert(
  from: string,
  to: string,
  options: ConvertOptions = {},
): Promise<ConvertReport | CopyReport> {
  const destination = eicgDestination(to);
  return readInput<ConvertReport | CopyReport>(from, async (input) => {
    if (input.file) refuseAsOutput({ ...input.file, name: input.name }, to);
    const compression = input.compression ?? compressionOfName(to);
    if (compression && looksLikeEicg(await input.bytes.peek(MAGIC_BYTES))) {
      return { format: 'eicg', bytes: await destination((writer) => copyInput(input, writer, options)) };
    }
    return convertInput(input, destination, options);
  });
}

export function eicgDestination(path: string): Destination {
  return (produce) => writeOutput(path, { durable: true, binary: true }, produce);
}

export async function convertInput(
  input: Input,
  to: Destination,
  options: ConvertOptions,
): Promise<ConvertReport> {
  try {
    if (looksLikeEicg(await input.bytes.peek(MAGIC_BYTES))) {
      throw badInput('it is an .eicg file already', { hint: 'Pass it to "eic solve".' });
    }
    const size =
      input.file && !input.compression ? input.file.size : (await input.bytes.peek(SMALL_INPUT_BYTES)).length;
    return await withTeam(startTeam('convert', options, size < SMALL_INPUT_BYTES), async (team) => {
      let read!: ReadResult;
      const report = await buildFile(team, options, to, async (sink) => {
        read = await readGraph(input, reporting(sink, input, options), team, options);
        await checkRest(input);
      });
      const oneWay = report.edges - report.twoWayPairs;
      if (!options.directed && !read.undirected && oneWay + report.unequalPairs > 0)
        options.onNotice?.(madeUndirected(oneWay, report.unequalPairs));
      if (options.directed && read.undirected) options.onNotice?.(declaredUndirected(report));
      return { format: read.format, ...report };
    });
  } catch (error) {
    throw inFile(input.name, namingShortage(error));
  }
}

function madeUndirected(oneWay: number, unequal: number): string {
  const changes = [
    oneWay > 0 && `${counted(oneWay, 'pair')} given in one direction can be crossed in both`,
    unequal > 0 && `${counted(unequal, 'pair')} with two weights got the lighter`,
  ];
  return `the graph is made undirected: ${changes.filter(Boolean).join(', and ')} (--directed keeps them)`;
}

function declaredUndirected({ edges, twoWayPairs }: BuildReport): string {
  // Only a format that should list each edge at both its ends can leave an arc without its reverse.
  const lone = edges - 2 * twoWayPairs;
  return lone > 0
    ? `the file says that it is undirected, but lists ${counted(lone, 'edge')} at one end only, which --directed keeps one-way`
    : 'the file says that it is undirected, so every edge stays two-way: --directed is not needed';
}

function reporting(sink: EdgeSink, input: Input, { onProgress }: Observer): EdgeSink {
  return {
    declareRange: (first, count) => sink.declareRange(first, count),
    declareVertices: (keys, text) => sink.declareVertices(keys, text),
    addEdges(batch) {
      sink.addEdges(batch);
      onProgress?.({ phase: 'read', unit: 'bytes', done: input.bytesRead(), total: input.file?.size });
    },
  };
}
