/** Gives a changed road graph its hierarchy by contracting only the vertices that the changes affect. */
import { MAX_ROUNDS, countRaised, heaviestWeight } from '@eic/graph';
import type { CsrArrays, Hierarchy, Potentials, PreparedGraph } from '@eic/graph';
import { MIN_COUNTED_ARCS } from '../contraction/contract.js';
import { choosePotentials } from '../contraction/potentials.js';
import type { Arena } from '../csr/arena.js';
import { csrOfBoth, replaceNumbers } from '../csr/roads/arrange.js';
import type { Arrangement } from '../csr/roads/arrange.js';
import {
  allocateCsrArrays,
  loadCsrArrays,
  renumberCsrArrays,
  transposeCsrArrays,
} from '../csr/roads/csr-arrays.js';
import { findAffected } from './affected.js';
import { contractInOrder } from './contract-in-order.js';
import { joinHierarchies } from './join.js';
import { countArcs, overlayOf } from './overlay.js';
import type { Patch } from './patch.js';
import { storedOrder } from './stored-order.js';

/** With more of the vertices affected, contracting all takes little longer, and numbers them better. */
const MAX_AFFECTED_SHARE = 0.4;
/** The stored order no longer suits the graph if it gives the affected vertices this multiple of their old upward arcs. */
const MAX_GROWTH = 1.25;
/** Besides that, so many more arcs slow no search much. */
const SPARE_ARCS = 4096;
/** The arcs that a repair may read, for each arc of the graph: half of what contracting a road map afresh reads. */
const MAX_WORK = 100;
/** Each repair adds stages, and a sweep's workers wait for each other after every one. */
const MAX_STAGES = 24;

/** Rewrites `vertexAt`, as `arrangeRoads` does. Undefined where the graph should be contracted afresh. */
export function repairHierarchy(
  { hierarchy: old, csr: oldCsr }: PreparedGraph,
  { csr, changes, swaps }: Patch,
  vertexAt: Int32Array,
  arena: Arena,
): Arrangement | undefined {
  // A core's shortcuts do not say what they pass.
  if (!old || old.core || old.stageStarts.length > MAX_STAGES) return undefined;
  const { vertexCount, nonIsolatedCount, arcCount, quantiles } = csr;
  const directed = csr.reverse !== undefined;
  const graph = loadCsrArrays(csr, arena);
  const fresh = choosePotentials(graph, quantiles);
  const potentials =
    fresh && old.potentials && keptPotentials(old.potentials, heaviestWeight(oldCsr), fresh, graph);
  if ((fresh ?? old.potentials) && !potentials) return undefined;

  const swapped = new Int32Array(vertexCount);
  for (let vertex = 0; vertex < vertexCount; vertex++) swapped[vertex] = vertex;
  for (const [vertex, other] of swaps) swapped[vertex] = other;
  const changed = { graph, swapped, potentials };
  const region = findAffected(old, changes, changed);
  const { members } = region;
  if (members.length > MAX_AFFECTED_SHARE * nonIsolatedCount) return undefined;
  const overlay = overlayOf(region, old, changed);
  const oldArcs = countArcs(old.outgoing, members) + (directed ? countArcs(old.incoming, members) : 0);
  const top = contractInOrder(overlay, storedOrder(region, old, changes), {
    names: members,
    directed,
    maxArcs: MAX_GROWTH * oldArcs + SPARE_ARCS,
    maxWork: MAX_WORK * Math.max(MIN_COUNTED_ARCS, arcCount),
  });
  if (!top) return undefined;
  const { order, ...hierarchy } = joinHierarchies({ ...region, old, overlay, top }, arena);
  if (longestClimb(hierarchy) >= MAX_ROUNDS) return undefined;

  const forward = allocateCsrArrays(arena, nonIsolatedCount, arcCount, quantiles);
  for (let number = 0; number < order.length; number++) order[number] = swapped[order[number]];
  replaceNumbers(vertexAt, renumberCsrArrays(graph, order, forward));
  if (directed) transposeCsrArrays(forward, graph);
  return {
    csr: csrOfBoth(forward, directed ? graph : undefined, vertexCount),
    hierarchy: { ...hierarchy, potentials },
  };
}

/** Potentials that give every unchanged arc its old weight, if those suit the changed graph. */
function keptPotentials(
  { scale, cap: oldCap }: Potentials,
  oldHeaviest: number,
  fresh: Potentials,
  { offsets, weights }: CsrArrays,
): Potentials | undefined {
  const cap = oldCap < oldHeaviest ? oldCap : Math.max(oldCap, fresh.cap);
  const isExact = cap * scale * offsets.length <= Number.MAX_SAFE_INTEGER;
  const suits = isExact && scale <= fresh.scale && fresh.scale <= 2 * scale;
  return suits ? { scale, cap, raised: countRaised(weights, scale) } : undefined;
}

/** The most arcs of a path that only climbs. */
function longestClimb({ outgoing, incoming }: Pick<Hierarchy, 'outgoing' | 'incoming'>): number {
  const climbs = new Int32Array(outgoing.offsets.length - 1);
  const climbFrom = ({ offsets, heads }: Hierarchy['outgoing'], vertex: number): number => {
    let climb = 0;
    for (let arc = offsets[vertex]; arc < offsets[vertex + 1]; arc++)
      climb = Math.max(climb, climbs[heads[arc]] + 1);
    return climb;
  };
  let longest = 0;
  for (let vertex = 0; vertex < climbs.length; vertex++) {
    climbs[vertex] = Math.max(climbFrom(outgoing, vertex), climbFrom(incoming, vertex));
    longest = Math.max(longest, climbs[vertex]);
  }
  return longest;
}
