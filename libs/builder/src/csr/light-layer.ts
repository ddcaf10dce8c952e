/**
 * The light layer: a second CSR structure that repeats only the arcs lighter than a limit. It is the split into
 * light and heavy edges of Δ-stepping (Meyer and Sanders, J. Algorithms 49, 2003), made once and stored.
 *
 * On a dense graph a search mostly reads the first few arcs of each row, and in the full arrays those lie far apart.
 * Packed together, they take fewer cache lines and pages. The file grows by the copy, so the layer is left out where
 * it would hold too large a share of the arcs, where the weights are too alike to split, where the search packs
 * light arcs of its own, and in a directed graph.
 */
import type { BuiltCsr, BuiltLayer } from '@eic/eicg';
import { allocate, bytesOf, suitsDial, weightAtShare } from '@eic/graph';
import type { Shard } from '@eic/graph';
import { shardOffsets } from './shards.js';

/** Arcs of a typical vertex in the layer: a search seldom reads more of them. */
const LIGHT_ARCS = 6;
/** A layer with more of the arcs is hardly denser than the whole. */
const MAX_SHARE = 0.4;

/** The targets or the weights of the vertices from `first` up to `end`, in a copy that may be overwritten. */
export interface ColumnPart {
  first: number;
  end: number;
  column: Shard[keyof Shard];
}

export interface SortedArcs {
  degrees: Int32Array;
  columns(name: keyof Shard): Iterable<ColumnPart>;
}

export function lightLayer(csr: BuiltCsr, sorted: SortedArcs): BuiltLayer | undefined {
  const share = LIGHT_ARCS / medianDegree(csr);
  const limit = weightAtShare(csr.quantiles, share);
  if (csr.reverse || suitsDial(csr) || share > MAX_SHARE || limit <= weightAtShare(csr.quantiles, share / 2))
    return undefined;

  const lightDegrees = allocate(Int32Array, csr.vertexCount);
  let arcCount = 0;
  for (const { first, end, column } of sorted.columns('weights')) {
    for (let vertex = first, begin = 0; vertex < end; begin += sorted.degrees[vertex++]) {
      let count = 0;
      while (count < sorted.degrees[vertex] && column[begin + count] < limit) count++;
      arcCount += lightDegrees[vertex] = count;
    }
  }

  function* lightPart(name: keyof Shard): Generator<Uint8Array> {
    for (const { first, end, column } of sorted.columns(name)) {
      let kept = 0;
      for (let vertex = first, begin = 0; vertex < end; begin += sorted.degrees[vertex++]) {
        for (let arc = begin; arc < begin + lightDegrees[vertex]; arc++) column[kept++] = column[arc];
      }
      yield bytesOf(column.subarray(0, kept));
    }
  }

  return {
    limit,
    arcCount,
    ...shardOffsets(lightDegrees),
    targets: () => lightPart('targets'),
    weights: () => lightPart('weights'),
  };
}

function medianDegree({ degreeHistogram: histogram, vertexCount, nonIsolatedCount }: BuiltCsr): number {
  let at = 0;
  for (let left = vertexCount - nonIsolatedCount / 2; (left -= histogram[at + 1]) > 0;) at += 2;
  return histogram[at];
}
