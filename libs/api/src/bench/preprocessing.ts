/** The time that the paper charges to EIC before its first search. Reading and writing files are not part of it. */
import { statSync } from 'node:fs';
import { MAGIC_BYTES, looksLikeEicg } from '@eic/eicg';
import { allocateBatch, arcsOf } from '@eic/graph';
import type { EdgeSink, Graph } from '@eic/graph';
import { readInput } from '@eic/io';
import type { Input } from '@eic/io';
import { buildFile } from '../convert/build.js';
import type { BuildOptions, BuildReport, Destination } from '../convert/build.js';
import { convertInput } from '../convert/convert.js';
import type { ConvertOptions } from '../convert/convert.js';
import { openGraphFile, throughTemporary } from '../solve/graph-file.js';
import type { GraphFile } from '../solve/graph-file.js';
import { startTeam, withTeam } from '../teams.js';
import type { Preprocessing } from './results.js';

type Phases = BuildReport['ms'];

interface Opened {
  file: GraphFile;
  /** If opening took a conversion that could be timed. */
  phases?: Phases;
}

const BATCH_EDGES = 1 << 16;

export function preprocessingOf({ sort = 0, quantiles = 0, arrange = 0 }: Phases): Preprocessing {
  return { ms: sort + quantiles + arrange, sort, quantiles, arrange };
}

export async function openTimed(path: string, options: ConvertOptions): Promise<Opened> {
  // A pipe cannot be looked at first and opened again.
  const converted = isFile(path) ? await readInput(path, (input) => convertText(input, options)) : undefined;
  return converted ?? { file: await openGraphFile(path, options) };
}

function isFile(path: string): boolean {
  try {
    return path !== '-' && statSync(path).isFile();
  } catch {
    // Opening it will say what is wrong.
    return false;
  }
}

async function convertText(input: Input, options: ConvertOptions): Promise<Opened | undefined> {
  if (looksLikeEicg(await input.bytes.peek(MAGIC_BYTES))) return undefined;
  let phases: Phases | undefined;
  const file = await throughTemporary(options.tempDir, async (writer) => {
    phases = (await convertInput(input, (produce) => produce(writer), options)).ms;
  });
  return { file: { ...file, name: input.name, preprocessMs: 0 }, phases };
}

const nowhere: Destination = (produce) => produce({ write: () => Promise.resolve() });

/** An `.eicg` file does not say what it took to build, so it is built again from its own edges. */
export async function timeRebuild(graph: Graph, options: BuildOptions): Promise<Phases> {
  const { ms } = await withTeam(startTeam('convert', options, true), (team) =>
    buildFile(team, { ...options, directed: graph.network.reverse !== undefined }, nowhere, (sink) =>
      Promise.resolve(replayEdges(graph, sink)),
    ),
  );
  return ms;
}

/** In vertex order: the internal numbers would hand the builder a part of its work done. */
function replayEdges({ network, vertexAt, positionOf }: Graph, sink: EdgeSink): void {
  const batch = allocateBatch(BATCH_EDGES);
  sink.declareRange(0, network.vertexCount);
  for (let position = 0; position < network.vertexCount; position++) {
    const vertex = vertexAt[position];
    const { targets, weights, begin, end } = arcsOf(network, vertex);
    for (let arc = begin; arc < end; arc++) {
      if (!network.reverse && targets[arc] < vertex) continue;
      batch.ends[2 * batch.count] = position;
      batch.ends[2 * batch.count + 1] = positionOf[targets[arc]];
      batch.weights[batch.count++] = weights[arc];
      if (batch.count < BATCH_EDGES) continue;
      sink.addEdges(batch);
      batch.count = 0;
    }
  }
  sink.addEdges(batch);
}
