/** Writes a graph in a format that other tools read. */
import { checkChecksums, checkStructure, viewGraph } from '@eic/eicg';
import { degreeOf, edgesOf, inFile } from '@eic/graph';
import type { Graph, Observer } from '@eic/graph';
import { unmap, writeOutput } from '@eic/io';
import type { ByteWriter } from '@eic/io';
import { inOrder, laneCount } from '@eic/parallel';
import type { Team } from '@eic/parallel';
import { edgeHeader, gapHeader, gapOffsets, neighboursListed, transposed } from '@eic/results';
import type { EdgeFormat } from '@eic/results';
import type { GraphFile } from '../solve/graph-file.js';
import { startTeam, withTeam } from '../teams.js';
import type { ThreadOptions } from '../teams.js';
import { checkFit, hasIntegerWeights } from './fit.js';
import { exportJob } from './job.js';
import type { ExportTask, ExportedRun } from './job.js';

export interface ExportOptions extends ThreadOptions, Observer {
  format: EdgeFormat;
}

export interface ExportReport {
  format: EdgeFormat;
  vertices: number;
  /** In a directed graph, the arcs. */
  edges: number;
  threads: number;
  ms: { preprocess: number; load: number; write: number };
}

/** Less than this is written sooner than workers start. */
const SMALL_FILE_BYTES = 4 << 20;
/** Arcs and vertices in a task: few enough to be sorted within a cache. */
const TASK_SIZE = 1 << 15;

/** Checks the file, writes its graph to a path or to `-`, and unmaps it. */
export async function exportGraph(
  file: GraphFile,
  path: string,
  options: ExportOptions,
): Promise<ExportReport> {
  const { format } = options;
  const start = performance.now();
  try {
    return await withTeam(
      startTeam('solve', options, file.layout.fileBytes < SMALL_FILE_BYTES),
      async (team) => {
        await checkChecksums(file, team);
        // Nothing verifies an export afterwards, so what is false must be refused now.
        await checkStructure(file, team, { symmetry: false });
        const graph = viewGraph(file);
        for (const notice of checkFit(graph, format)) options.onNotice?.(notice);
        const loaded = performance.now();
        await writeOutput(path, { binary: format === 'gap' }, (writer) =>
          writeGraph({ file, graph, team, writer }, options),
        );
        const ms = { preprocess: file.preprocessMs, load: loaded - start, write: performance.now() - loaded };
        const { network } = graph;
        return { format, vertices: network.vertexCount, edges: edgesOf(network), threads: team.size, ms };
      },
    );
  } catch (error) {
    throw inFile(file.name, error);
  } finally {
    unmap(file.mapping);
  }
}

interface Writing {
  file: GraphFile;
  graph: Graph;
  team: Team;
  writer: ByteWriter;
}

async function writeGraph(writing: Writing, { format, onProgress }: ExportOptions): Promise<void> {
  const { graph, writer } = writing;
  const { network } = graph;
  const directed = network.reverse !== undefined;
  const rows = neighboursListed(format, directed) === 'all' ? network.arcCount : edgesOf(network);
  const integers = format === 'mtx' && hasIntegerWeights(network);
  const totals = { vertices: network.vertexCount, rows, integers, directed };
  await writer.write(format === 'gap' ? gapHeader(network) : edgeHeader(format, totals));

  const parts = format === 'gap' && directed ? [false, true] : [false];
  let done = 0;
  const onRows = (count: number): void => {
    done += count;
    onProgress?.({ phase: 'write', unit: 'rows', done, total: parts.length * rows });
  };
  for (const incoming of parts) await writeArcs(writing, { format, incoming }, onRows);
}

async function writeArcs(
  { file, graph: given, team, writer }: Writing,
  { format, incoming }: Pick<ExportTask, 'format' | 'incoming'>,
  onRows: (count: number) => void,
): Promise<void> {
  const graph = incoming ? transposed(given) : given;
  if (format === 'gap') for (const chunk of gapOffsets(graph)) await writer.write(chunk);
  const buffers: Uint8Array[] = Array.from({ length: laneCount(team) }, () => new Uint8Array(0));
  let end = 0;
  await inOrder<ExportTask & { lane: number }, ExportedRun>(buffers.length, {
    prepare(lane) {
      const begin = end;
      end = endOfRun(graph, begin);
      return begin < end ? { file, format, incoming, begin, end, lane, buffer: buffers[lane] } : undefined;
    },
    run: (task) => team.any(exportJob, task),
    async consume({ bytes, rows }, { lane }) {
      buffers[lane] = new Uint8Array(bytes.buffer);
      await writer.write(bytes);
      onRows(rows);
    },
  });
}

function endOfRun({ network, vertexAt }: Graph, begin: number): number {
  let end = begin;
  for (let size = 0; end < network.vertexCount && size < TASK_SIZE; end++)
    size += 1 + degreeOf(network, vertexAt[end]);
  return end;
}
