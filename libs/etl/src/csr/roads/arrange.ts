/**
 * Roads and meshes have long paths and no hubs, so numbering by degree does nothing for them. They are
 * numbered by neighbourhood instead, and where they are undirected and sums are exact they get a hierarchy.
 */
import { branchesLittle, heaviestWeight, sumsAreExact } from '@eic/core';
import type { BuiltCsr } from '@eic/eicg';
import { UP_ARC_WORDS, UP_FIRST_HOP, UP_TARGET, UP_WEIGHT, contract } from '@eic/hierarchy';
import type { Contraction, Hierarchy } from '@eic/hierarchy';
import type { Arena } from '../arena.js';
import { clusterOrder, localShare } from './clusters.js';
import { allocateCsrArrays, csrOfArrays, insertArc, loadCsrArrays, renumberCsrArrays } from './csr-arrays.js';

/** So that every working array can be viewed whole. */
const MAX_ARCS = 2 ** 27;
/** A sparse random graph has no neighbourhoods to find, and only grows denser by elimination. */
const MIN_LOCAL_SHARE = 0.65;
/** A core with more of the arcs saves less than the sweep costs. */
const MAX_CORE_SHARE = 0.8;

export interface Arrangement {
  csr: BuiltCsr;
  hierarchy?: Hierarchy<BuiltCsr>;
}

export function isRoadLike(csr: BuiltCsr): boolean {
  return csr.arcCount > 0 && csr.arcCount <= MAX_ARCS && branchesLittle(csr);
}

/** Rewrites `vertexAt` for the new numbers. The result lives in the arena. */
export async function arrangeRoads(csr: BuiltCsr, vertexAt: Int32Array, arena: Arena): Promise<Arrangement> {
  const { vertexCount, nonIsolatedCount, arcCount, quantiles } = csr;
  const rows = loadCsrArrays(csr, arena);
  const clustered = allocateCsrArrays(arena, nonIsolatedCount, arcCount, quantiles);
  const order = clusterOrder(rows);
  const clusteredNumber = renumberCsrArrays(rows, order, clustered);
  if (localShare(clustered) < MIN_LOCAL_SHARE) return { csr };
  replaceNumbers(vertexAt, clusteredNumber);
  if (csr.reverse) {
    renumberCsrArrays(loadCsrArrays(csr, arena, csr.reverse), order, rows);
    const [forward, reverse] = [clustered, rows].map((each) => csrOfArrays(each, vertexCount, true));
    return { csr: { ...forward, reverse } };
  }

  const exact = sumsAreExact(csr) && heaviestWeight(csr) < 2 ** 31;
  const contraction = exact ? await contract(clustered, arena) : undefined;
  if (!contraction || contraction.core.arcCount > MAX_CORE_SHARE * arcCount) {
    return { csr: csrOfArrays(clustered, vertexCount) };
  }
  const newNumber = renumberCsrArrays(clustered, contraction.order, rows);
  replaceNumbers(vertexAt, newNumber);
  return {
    csr: csrOfArrays(rows, vertexCount),
    hierarchy: hierarchyOf(contraction, newNumber, arena),
  };
}

function replaceNumbers(vertexAt: Int32Array, newNumber: Int32Array): void {
  for (let position = 0; position < vertexAt.length; position++) {
    if (vertexAt[position] < newNumber.length) vertexAt[position] = newNumber[vertexAt[position]];
  }
}

function hierarchyOf(
  { core, levelBlocks, upwardArcs }: Contraction,
  newNumber: Int32Array,
  arena: Arena,
): Hierarchy<BuiltCsr> {
  for (let at = 0; at < upwardArcs.length; at += UP_ARC_WORDS) {
    upwardArcs[at + UP_TARGET] = newNumber[upwardArcs[at + UP_TARGET]];
    upwardArcs[at + UP_FIRST_HOP] = newNumber[upwardArcs[at + UP_FIRST_HOP]];
  }
  const rows = allocateCsrArrays(arena, core.count, core.arcCount, new Uint32Array(0));
  for (let vertex = 0, arc = 0; vertex < core.count; vertex++) {
    for (let at = core.offsets[vertex]; at < core.offsets[vertex + 1]; at += UP_ARC_WORDS) {
      insertArc(rows, rows.offsets[vertex], arc++, core.arcs[at + UP_TARGET], core.arcs[at + UP_WEIGHT]);
    }
    rows.offsets[vertex + 1] = arc;
  }
  return { core: csrOfArrays(rows, core.count), levelBlocks, upwardArcs };
}
