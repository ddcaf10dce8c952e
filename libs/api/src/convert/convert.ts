import { MAGIC_BYTES, looksLikeEicg } from '@eic/eicg';
import { badInput, counted, inFile } from '@eic/graph';
import type { EdgeSink, Observer } from '@eic/graph';
import { readGraph } from '@eic/ingest';
import type { FormatName, ReadResult, ReaderOptions } from '@eic/ingest';
import { openInput, writeOutput } from '@eic/io';
import type { Input } from '@eic/io';
import { startTeam, withTeam } from '../teams.js';
import { buildFile } from './build.js';
import type { BuildOptions, BuildReport, Destination } from './build.js';

export type ConvertOptions = ReaderOptions & BuildOptions;

export interface ConvertReport extends BuildReport {
  format: FormatName;
}

/** Less than this is converted sooner than workers start. */
const SMALL_INPUT_BYTES = 4 << 20;

/** Reads a graph and writes it as `.eicg`. Either path may be `-`. */
export async function convert(
  from: string,
  to: string,
  options: ConvertOptions = {},
): Promise<ConvertReport> {
  const input = openInput(from);
  try {
    return await convertInput(input, eicgDestination(to), options);
  } finally {
    input.close();
  }
}

export function eicgDestination(path: string): Destination {
  return (produce) => writeOutput(path, { durable: true }, produce);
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
    const size = input.file?.size ?? (await input.bytes.peek(SMALL_INPUT_BYTES)).length;
    return await withTeam(startTeam('convert', options, size < SMALL_INPUT_BYTES), async (team) => {
      let read!: ReadResult;
      const report = await buildFile(team, options, to, async (sink) => {
        read = await readGraph(input, reporting(sink, input, options), team, options);
      });
      const oneWay = report.edges - report.twoWayPairs;
      if (!read.undirected && oneWay + report.unequalPairs > 0)
        options.onNotice?.(madeUndirected(oneWay, report.unequalPairs));
      return { format: read.format, ...report };
    });
  } catch (error) {
    throw inFile(input.name, error);
  }
}

function madeUndirected(oneWay: number, unequal: number): string {
  const changes = [
    oneWay > 0 && `${counted(oneWay, 'pair')} given in one direction can be crossed in both`,
    unequal > 0 && `${counted(unequal, 'pair')} with two weights got the lighter`,
  ];
  return `the graph is made undirected: ${changes.filter(Boolean).join(', and ')}`;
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
