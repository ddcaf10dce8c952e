/** Edges in memory, packed into batches that another thread can read. */
import {
  MAX_ID_BYTES,
  aborted,
  allocateBatch,
  badInput,
  encodeText,
  ensureCapacity,
  option,
  plainInteger,
  quote,
  textKey,
} from '@eic/graph';
import type { EdgeBatch } from '@eic/graph';
import { nextTurn } from '@eic/parallel';
import type { FileOptions } from '../options/types.js';
import type { Edge, EdgesOptions, GraphologyLike, GraphologyOptions, VertexId } from '../public.js';
import { textOfId } from './arguments.js';

/** The event loop gets a turn after each batch. */
const BATCH_EDGES = 1 << 13;

export interface EncodedGraph {
  /** Their `ends` list vertices, one key each. */
  vertices: EdgeBatch[];
  edges: EdgeBatch[];
}

class Packer {
  readonly batches: EdgeBatch[] = [];
  batch!: EdgeBatch;
  private textBytes = 0;

  get full(): boolean {
    return this.batches.length === 0 || this.batch.count === BATCH_EDGES;
  }

  async startBatch({ signal }: EdgesOptions): Promise<void> {
    await nextTurn();
    if (signal?.aborted) throw aborted();
    this.batches.push((this.batch = allocateBatch(BATCH_EDGES)));
    this.textBytes = 0;
  }

  keyOf(id: VertexId): number {
    const text = textOfId(id);
    const integer = plainInteger(text);
    if (integer !== undefined) return integer;
    const bytes = encodeText(text);
    if (bytes.length === 0 || bytes.length > MAX_ID_BYTES || /\p{Surrogate}/u.test(text)) {
      throw badInput(`the id ${quote(text)} is not 1 to ${MAX_ID_BYTES} bytes of valid text`);
    }
    const start = this.textBytes;
    this.batch.text = ensureCapacity(this.batch.text, (this.textBytes += bytes.length));
    this.batch.text.set(bytes, start);
    return textKey(start, bytes.length);
  }
}

export async function encodeEdges(
  edges: Iterable<Edge> | AsyncIterable<Edge>,
  options: EdgesOptions & FileOptions,
): Promise<EncodedGraph> {
  const listed = new Packer();
  for (const id of options.vertices ?? []) {
    if (listed.full) await listed.startBatch(options);
    listed.batch.ends[listed.batch.count++] = listed.keyOf(id);
  }

  const packer = new Packer();
  const watch = watchForUnreadWeights('name the property that holds the weight "weight"', options, [
    'source',
    'target',
  ]);
  let count = 0;
  let weighted: boolean | undefined;
  const add = (edge: Edge): void => {
    const [source, target, weight] = partsOf(edge, ++count);
    weighted ??= weight !== undefined;
    if (weighted !== (weight !== undefined)) {
      throw badInput(`edge ${count} has ${weighted ? 'no' : 'a'} weight, unlike the first`, {
        hint: 'Give every edge a weight, or none.',
      });
    }
    if (weighted && !(typeof weight === 'number' && weight >= 0 && weight < Infinity)) {
      throw badInput(
        `the weight of edge ${count} is ${quote(String(weight))}, and must be a finite number that is not negative`,
      );
    }
    if (!weighted && !('length' in edge)) watch(edge);
    const { batch } = packer;
    batch.ends[2 * batch.count] = packer.keyOf(source);
    batch.ends[2 * batch.count + 1] = packer.keyOf(target);
    batch.weights[batch.count++] = weight ?? 1;
  };
  for await (const run of runsOf(edges)) {
    for (const edge of run) {
      if (packer.full) await packer.startBatch(options);
      add(edge);
    }
  }
  return { vertices: listed.batches, edges: packer.batches };
}

/** Awaiting each edge of a plain iterable would take longer than packing it. */
async function* runsOf(edges: Iterable<Edge> | AsyncIterable<Edge>): AsyncGenerator<Iterable<Edge>> {
  if (Symbol.iterator in edges) yield edges;
  else for await (const edge of edges) yield [edge];
}

function partsOf(edge: Edge, number: number): readonly [VertexId, VertexId, number?] {
  if (typeof edge !== 'object' || edge === null)
    throw badInput(`edge ${number} is neither an array nor an object`);
  return 'length' in edge ? edge : [edge.source, edge.target, edge.weight];
}

export function* edgesOfGraphology<Attributes extends object>(
  graph: GraphologyLike<Attributes>,
  options: GraphologyOptions<Attributes> & Pick<FileOptions, 'onIgnored'>,
): Generator<Edge> {
  const { weight: weightOf, directed, onIgnored } = options;
  const watch = watchForUnreadWeights(`name the attribute with ${option('weight')}`, { onIgnored });
  for (const { source, target, attributes, undirected } of graph.edgeEntries()) {
    const weight =
      typeof weightOf === 'function'
        ? weightOf(attributes)
        : (attributes as Record<string, number | undefined>)[weightOf ?? 'weight'];
    if (weight === undefined && weightOf !== undefined) {
      throw badInput(`the edge from ${quote(source)} to ${quote(target)} has no such weight`);
    }
    if (weight === undefined) watch(attributes);
    yield [source, target, weight];
    if (directed && undirected) yield [target, source, weight];
  }
}

/** Edges that have no `weight` all weigh 1. If they hold another number, that was probably meant. */

function isNumeric(value: unknown): boolean {
  return typeof value === 'string'
    ? value.trim() !== '' && Number.isFinite(Number(value))
    : typeof value === 'number' || typeof value === 'bigint';
}

/** Returns a function to be shown the properties of each edge without a weight. It gives at most one notice. */
export function watchForUnreadWeights(
  remedy: string,
  { onIgnored }: FileOptions,
  ends: readonly string[] = [],
): (properties: object) => void {
  let noticed = false;
  return (properties) => {
    if (noticed) return;
    const keys = Object.keys(properties).filter(
      (key) => !ends.includes(key) && isNumeric((properties as Record<string, unknown>)[key]),
    );
    if (keys.length === 0) return;
    noticed = true;
    const listed = keys.map(quote).join(', ');
    onIgnored?.(
      `the edges have no "weight", so every edge has weight 1 and nothing reads ${listed}: ${remedy}`,
    );
  };
}
