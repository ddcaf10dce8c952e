/** The half of a conversion that does not care where the edges come from. */
import { GraphWriter } from '@eic/eicg';
import type { Origin } from '@eic/eicg';
import { Stopwatch, counted, createQuantum, edgesOf, option, weightTypeOf } from '@eic/graph';
import type { EdgeSink, Observer, Preparation, VertexIds, WeightType } from '@eic/graph';
import type { ByteWriter } from '@eic/io';
import { crc32 } from '@eic/native';
import type { ThreadOptions, WorkerPool } from '@eic/parallel';
import type { Keeping } from '../columns/keeping.js';
import { buildGraph } from '../csr/build.js';
import type { BuildCounts, BuildPhase } from '../csr/build.js';
import { EdgeCollector } from '../csr/collector.js';
import { budgetFor } from '../csr/memory-budget.js';
import { Quantizer, chooseQuantum } from '../csr/quantizer.js';

export interface BuildOptions extends ThreadOptions, Observer {
  /** Bytes of edges that may be held in memory. Default: half of what the machine has. */
  memory?: number;
  /** Where the rest goes. Default: the system's temporary folder. */
  tempDir?: string;
  /** Keep one-way arcs. Default: every edge can be crossed both ways. */
  directed?: boolean;
  /** Round each weight to a multiple of this, or of a power of ten that suits the weights. */
  quantize?: number | 'auto';
  /** False skips the contraction of a road graph. */
  hierarchy?: boolean;
  /** Default: all of it. */
  preparation?: Preparation;
}

/** Fewer edges are built sooner than workers start. */
export const SMALL_EDGE_COUNT = 1 << 18;

export type Phase = 'read' | BuildPhase | 'columns' | 'write';

export interface BuildReport extends BuildCounts {
  vertices: number;
  /** In a directed graph, the arcs. */
  edges: number;
  directed: boolean;
  weightType: WeightType;
  bytes: number;
  /** The quantum, if the weights were rounded. */
  quantize?: number;
  /** The most that quantizing changed a weight. */
  largestChange?: number;
  threads: number;
  ms: Partial<Record<Phase, number>>;
}

/** Lends a writer for the length of a call, and makes what was written final if the call succeeds. */
export type Destination = <T>(produce: (writer: ByteWriter) => Promise<T>) => Promise<T>;

interface InputHooks {
  inputBytes?: number;
  /** These are called once the input has been read. */
  origin?: () => Origin | undefined;
  onIds?: (ids: VertexIds) => void;
  keeping?: Keeping;
  unweighted?: boolean;
}

export async function buildFile(
  pool: WorkerPool,
  options: BuildOptions & InputHooks,
  destination: Destination,
  read: (sink: EdgeSink) => Promise<void>,
): Promise<BuildReport> {
  const stopwatch = new Stopwatch<Phase>();
  const collector = new EdgeCollector(
    { memory: options.memory, tempDir: options.tempDir },
    options.inputBytes,
  );
  const onWritten = (done: number, total: number): void =>
    options.onProgress?.({ phase: 'write', unit: 'bytes', done, total });
  const { keeping } = options;
  if (keeping) stopwatch.ms.read = keeping.readMs;
  let writeStart = 0;
  try {
    // The destination is opened first, so that a wrong path fails before the work and not after it.
    const report = await destination(async (writer) => {
      const quantizer = await stopwatch.time('read', () => collect(collector, read, options));
      const file = new GraphWriter(writer, crc32);
      return buildGraph(
        collector,
        {
          pool,
          stopwatch,
          directed: keeping?.kept.directed ?? options.directed,
          preparation: preparationWithin(options),
          writeAhead: file.writeAhead,
          onProgress: options.onProgress,
        },
        async (graph, counts) => {
          const { vertexCount, quantiles } = graph.csr;
          await stopwatch.time('number', () => options.onIds?.(graph.ids));
          // The edges as they were read are gone by now, and have left their share of the budget.
          const columns = keeping?.hasColumns()
            ? await stopwatch.time('columns', () => keeping.build(graph, budgetFor('edges', options)))
            : undefined;
          writeStart = performance.now();
          const bytes = await file.write(
            {
              ...graph,
              columns,
              origin: options.origin?.(),
              duplicates: counts.duplicates,
              csr: { ...graph.csr, quantum: quantizer?.quantum },
            },
            onWritten,
          );
          return {
            vertices: vertexCount,
            edges: edgesOf(graph.csr),
            directed: graph.csr.reverse !== undefined,
            weightType: weightTypeOf(quantiles),
            ...counts,
            bytes,
            quantize: quantizer?.quantum.size,
            largestChange: quantizer?.largestChange,
          };
        },
      );
    });
    return { ...report, threads: pool.size, ms: { ...stopwatch.ms, write: performance.now() - writeStart } };
  } finally {
    collector.edges.release();
  }
}

export function preparationWithin({ preparation = 'hierarchy', hierarchy }: BuildOptions): Preparation {
  return preparation === 'hierarchy' && hierarchy === false ? 'layout' : preparation;
}

/** Reads the edges into the collector, in quanta if the options ask for that. */
async function collect(
  collector: EdgeCollector,
  read: (sink: EdgeSink) => Promise<void>,
  { quantize, unweighted, keeping, onNotice }: BuildOptions & InputHooks,
): Promise<Quantizer | undefined> {
  let quantizer = typeof quantize === 'number' ? new Quantizer(createQuantum(quantize)) : undefined;
  const sink: EdgeSink = {
    declareRange: (first, count) => collector.declareRange(first, count),
    declareVertices: (keys, text) => collector.declareVertices(keys, text),
    addEdges(batch) {
      // A reader of streets names its quantum before its first edge.
      const own = quantize === undefined && !unweighted ? keeping?.kept.streets?.quantum : undefined;
      if (own !== undefined) quantizer ??= new Quantizer(createQuantum(own));
      const weights = quantizer?.round(batch.weights.subarray(0, batch.count));
      collector.addEdges(weights ? { ...batch, weights } : batch);
    },
  };
  // The columns see the weights before rounding: of parallel edges that round alike, theirs is the one that was lighter.
  await read(keeping?.kept.before(sink) ?? sink);
  if (quantize === 'auto') {
    const { quantum, faithful } = await chooseQuantum(collector.edges, collector.vertexCount);
    quantizer = new Quantizer(quantum);
    await collector.edges.reweigh(quantizer.round.bind(quantizer));
    if (!faithful)
      onNotice?.(
        `${option('quantize', 'auto')} takes a quantum of ${quantum.size} to keep sums exact, which changes some weights by more than a billionth`,
      );
  }
  if (quantize !== undefined && quantizer?.vanished)
    onNotice?.(`${option('quantize', quantize)} rounded ${counted(quantizer.vanished, 'weight')} to 0`);
  return quantizer;
}
