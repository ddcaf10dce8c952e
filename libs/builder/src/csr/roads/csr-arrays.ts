/** A whole adjacency in three arrays, which renumbering needs and a sparse graph can afford. */
import type { BuiltCsr } from '@eic/eicg';
import {
  WEIGHT_ARRAYS,
  allocate,
  bytesOf,
  copyBytes,
  degreeHistogram,
  degreeOf,
  fill,
  weightTypeOf,
} from '@eic/graph';
import type { CsrArrays, NumberArray, Vertex, WeightArray } from '@eic/graph';
import type { Arena } from '../arena.js';
import { invert } from '../numbering.js';
import { shardOffsets } from '../shards.js';
import { WeightSampler, quantilesOf } from '../statistics.js';

/** Inserting is fastest for the rows of a road map, but takes time by the square of a hub's degree. */
const MAX_INSERTED = 64;

export function allocateCsrArrays(
  arena: Arena,
  vertexCount: number,
  arcCount: number,
  like: WeightArray,
): CsrArrays {
  return {
    offsets: arena.array(Int32Array, vertexCount + 1),
    targets: arena.array(Int32Array, arcCount),
    weights: arena.array(WEIGHT_ARRAYS[weightTypeOf(like)], arcCount),
  };
}

/** The rows of the linked vertices. */
export function loadCsrArrays(csr: BuiltCsr, arena: Arena): CsrArrays {
  const rows = allocateCsrArrays(arena, csr.nonIsolatedCount, csr.arcCount, csr.quantiles);
  for (let vertex = 0; vertex < csr.nonIsolatedCount; vertex++) {
    rows.offsets[vertex + 1] = rows.offsets[vertex] + degreeOf(csr, vertex);
  }
  concatenate(csr.targets(), rows.targets);
  concatenate(csr.weights(), rows.weights);
  return rows;
}

function concatenate(chunks: Iterable<Uint8Array>, into: NumberArray): void {
  let rest = bytesOf(into);
  for (const chunk of chunks) {
    copyBytes(chunk, rest);
    rest = rest.subarray(chunk.length);
  }
}

/** `order` lists the old numbers in their new order. Returns the new number for each old one. */
export function renumberCsrArrays(from: CsrArrays, order: Int32Array, to: CsrArrays): Int32Array {
  const newNumber = invert(order);
  const { offsets, targets, weights } = from;
  for (let vertex = 0, end = 0; vertex < order.length; vertex++) {
    const old = order[vertex];
    const begin = end;
    for (let arc = offsets[old]; arc < offsets[old + 1]; arc++) {
      insertArc(to, begin, end++, newNumber[targets[arc]], weights[arc]);
    }
    if (end - begin > MAX_INSERTED) sortRow(to, begin, end);
    to.offsets[vertex + 1] = end;
  }
  return newNumber;
}

/** `forEachArc` is called twice, and may give the arcs in any order. */
export function fillCsrArrays(
  to: CsrArrays,
  forEachArc: (add: (tail: Vertex, head: Vertex, weight: number) => void) => void,
): CsrArrays {
  const { offsets } = to;
  fill(offsets, 0);
  forEachArc((tail) => offsets[tail + 1]++);
  for (let vertex = 1; vertex < offsets.length; vertex++) offsets[vertex] += offsets[vertex - 1];
  const ends = offsets.slice();
  forEachArc((tail, head, weight) => insertArc(to, offsets[tail], ends[tail]++, head, weight));
  for (let vertex = 0; vertex < offsets.length - 1; vertex++) {
    if (ends[vertex] - offsets[vertex] > MAX_INSERTED) sortRow(to, offsets[vertex], ends[vertex]);
  }
  return to;
}

export function transposeCsrArrays({ offsets, targets, weights }: CsrArrays, to: CsrArrays): void {
  fillCsrArrays(to, (add) => {
    for (let vertex = 0; vertex < offsets.length - 1; vertex++) {
      for (let arc = offsets[vertex]; arc < offsets[vertex + 1]; arc++)
        add(targets[arc], vertex, weights[arc]);
    }
  });
}

/** Keeps a short row sorted by weight, then by target. One that outgrows MAX_INSERTED is left to `sortRow`. */
function insertArc(rows: CsrArrays, begin: number, end: number, target: number, weight: number): void {
  const { targets, weights } = rows;
  const first = end - begin < MAX_INSERTED ? begin : end;
  let arc = end;
  for (; arc > first && (weights[arc - 1] - weight || targets[arc - 1] - target) > 0; arc--) {
    targets[arc] = targets[arc - 1];
    weights[arc] = weights[arc - 1];
  }
  targets[arc] = target;
  weights[arc] = weight;
}

function sortRow(rows: CsrArrays, begin: number, end: number): void {
  const targets = rows.targets.slice(begin, end);
  const weights = rows.weights.slice(begin, end);
  const order = Array.from(targets.keys());
  order.sort((first, second) => weights[first] - weights[second] || targets[first] - targets[second]);
  order.forEach((from, place) => {
    rows.targets[begin + place] = targets[from];
    rows.weights[begin + place] = weights[from];
  });
}

/** Vertices past the last row have no edge. */
export function csrOfArrays(rows: CsrArrays, vertexCount: number, directed = false): BuiltCsr {
  const { offsets, targets, weights } = rows;
  const nonIsolatedCount = offsets.length - 1;
  const degrees = allocate(Int32Array, vertexCount);
  for (let vertex = 0; vertex < nonIsolatedCount; vertex++)
    degrees[vertex] = offsets[vertex + 1] - offsets[vertex];
  const sampler = new WeightSampler(directed ? targets.length : targets.length / 2, directed);
  sampler.add(0, degrees, weights);
  return {
    vertexCount,
    nonIsolatedCount,
    arcCount: targets.length,
    ...shardOffsets(degrees),
    quantiles: quantilesOf([sampler.result()], weightTypeOf(weights)),
    degreeHistogram: degreeHistogram(degrees),
    targets: () => [bytesOf(targets)],
    weights: () => [bytesOf(weights)],
  };
}
