/** Writes a graph with some of its edges changed as a new file, so that no search knows of changes. */
import {
  GraphWriter,
  checkBytes,
  graphBytes,
  rangesOfParts,
  viewDuplicates,
  viewGraph,
  viewOrigin,
} from '@eic/eicg';
import type { BuiltGraph, EicgFile } from '@eic/eicg';
import { GRAPH_PARTS, Stopwatch, allocate, counted, edgesOf, weightTypeOf } from '@eic/graph';
import type { GraphPart, PreparedGraph } from '@eic/graph';
import { crc32 } from '@eic/native';
import { startPool, withPool } from '@eic/parallel';
import { Arena } from '../csr/arena.js';
import type { BuildCounts } from '../csr/build.js';
import { lightLayer } from '../csr/light-layer.js';
import { invert } from '../csr/numbering.js';
import { Quantizer } from '../csr/quantizer.js';
import { arrangeRoads, isRoadLike } from '../csr/roads/arrange.js';
import type { Arrangement } from '../csr/roads/arrange.js';
import { SMALL_EDGE_COUNT, preparationWithin } from '../pipeline/build.js';
import type { BuildOptions, BuildReport, Destination, Phase } from '../pipeline/build.js';
import type { EdgeChanges } from './arc-changes.js';
import { patchArcs } from './patch.js';
import type { Patch } from './patch.js';
import { repairHierarchy } from './repair.js';

export interface ChangeOptions extends Omit<BuildOptions, 'directed' | 'quantize'> {
  /** The graph will not be kept, so it gets no index of streets that snapping can build when it needs one. */
  temporary?: boolean;
}

export interface ChangeReport extends Omit<BuildReport, keyof BuildCounts> {
  /** The edges that are new, that are gone, and that have another weight. */
  added: number;
  closed: number;
  reweighted: number;
}

/**
 * `changes` has positions, and weights in the user's unit. In a directed graph each is of one arc. The blocks that are
 * read of `file` are checked here, and nothing of it is needed afterwards.
 */
export async function changeGraph(
  file: EicgFile,
  changes: EdgeChanges,
  destination: Destination,
  options: ChangeOptions = {},
): Promise<ChangeReport> {
  const stopwatch = new Stopwatch<Phase>();
  const contracts = preparationWithin(options) === 'hierarchy';
  const arena = new Arena(options);
  const onWritten = (done: number, total: number): void =>
    options.onProgress?.({ phase: 'write', unit: 'bytes', done, total });
  const old = await stopwatch.time('read', () =>
    viewChecked(file, contracts ? GRAPH_PARTS : ['vertices', 'arcs']),
  );
  const { quantum } = old.csr;
  const quantizer = quantum && new Quantizer(quantum);
  const stored = asStored(old, changes, quantizer);
  if (quantizer?.vanished)
    options.onNotice?.(
      `the graph stores weights as quanta of ${quantizer.quantum.size}, which rounds ${counted(quantizer.vanished, 'new weight')} to 0`,
    );
  const patch = await stopwatch.time('build', () => patchArcs(old.csr, stored));
  const before = patch.changes.before.subarray(0, stored.weights.length);
  let writeStart = 0;
  let threads = 1;
  try {
    const bytes = await destination(async (writer) => {
      const { graph, workers } = await stopwatch.time('arrange', () => arrange(old, patch, arena, options));
      threads = workers;
      const columns = hasColumns(file)
        ? await stopwatch.time('columns', async () =>
            (await import('./columns.js')).changeColumns(file, graph, {
              edges: closedOrNew(changes, before),
              sameIsolated: patch.sameIsolated,
              temporary: options.temporary ?? false,
            }),
          )
        : undefined;
      writeStart = performance.now();
      return new GraphWriter(writer, crc32).write(
        {
          ...graph,
          columns,
          origin: viewOrigin(file),
          duplicates: viewDuplicates(file),
          csr: { ...graph.csr, quantum },
        },
        onWritten,
      );
    });
    return {
      vertices: patch.csr.vertexCount,
      edges: edgesOf(patch.csr),
      directed: patch.csr.reverse !== undefined,
      weightType: weightTypeOf(patch.csr.quantiles),
      ...countChanges(before, stored.weights),
      bytes,
      quantize: quantum?.size,
      largestChange: quantizer?.largestChange,
      threads,
      ms: { ...stopwatch.ms, write: performance.now() - writeStart },
    };
  } finally {
    arena.release();
  }
}

const hasColumns = (file: EicgFile): boolean => graphBytes(file) < file.layout.fileBytes;

/** What is copied gets new checksums, which must not hide old damage. */
function viewChecked(file: EicgFile, parts: readonly GraphPart[]): PreparedGraph {
  for (const range of rangesOfParts(file, parts)) checkBytes(file, ...range);
  checkBytes(file, graphBytes(file), file.layout.fileBytes);
  return viewGraph(file);
}

/** With internal numbers, and in quanta if the graph has them. */
function asStored({ vertexAt }: PreparedGraph, changes: EdgeChanges, quantizer?: Quantizer): EdgeChanges {
  // Adding 0 turns −0 into 0.
  const finite = changes.weights.map((weight) => (weight < Infinity ? weight + 0 : 0));
  return {
    tails: changes.tails.map((position) => vertexAt[position]),
    heads: changes.heads.map((position) => vertexAt[position]),
    weights: (quantizer?.round(finite) ?? finite).map((weight, change) =>
      changes.weights[change] < Infinity ? weight : Infinity,
    ),
  };
}

function closedOrNew({ tails, heads, weights }: EdgeChanges, before: Float64Array): EdgeChanges {
  const differs = (_: number, change: number): boolean =>
    Number.isFinite(before[change]) !== Number.isFinite(weights[change]);
  return { tails: tails.filter(differs), heads: heads.filter(differs), weights: weights.filter(differs) };
}

function countChanges(
  before: Float64Array,
  after: Float64Array,
): Pick<ChangeReport, 'added' | 'closed' | 'reweighted'> {
  const counts = { added: 0, closed: 0, reweighted: 0 };
  before.forEach((weight, change) => {
    if (weight === after[change]) return;
    counts[weight === Infinity ? 'added' : after[change] === Infinity ? 'closed' : 'reweighted']++;
  });
  return counts;
}

async function arrange(
  old: PreparedGraph,
  patch: Patch,
  arena: Arena,
  options: ChangeOptions,
): Promise<{ graph: BuiltGraph; workers: number }> {
  const { csr } = patch;
  const preparation = preparationWithin(options);
  const vertexAt = allocate(Int32Array, csr.vertexCount);
  vertexAt.set(old.vertexAt);
  for (const [vertex, other] of patch.swaps) vertexAt[old.positionOf[vertex]] = other;
  let arrangement: Arrangement = { csr };
  let workers = 1;
  if (!isRoadLike(csr)) {
    if (preparation !== 'arcs') arrangement = { csr: { ...csr, light: lightLayer(csr, patch.arcs) } };
  } else if (preparation === 'hierarchy') {
    // A repair is over before workers would have started and warmed up.
    arrangement =
      repairHierarchy(old, patch, vertexAt, arena) ??
      (await withPool(startPool('convert', options, edgesOf(csr) <= SMALL_EDGE_COUNT), (pool) => {
        workers = pool.size;
        return arrangeRoads(csr, vertexAt, arena, { pool, onProgress: options.onProgress });
      }));
  }
  return { graph: { ...arrangement, ids: old.ids, vertexAt, positionOf: invert(vertexAt) }, workers };
}
