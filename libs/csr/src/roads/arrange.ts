/**
 * Roads and meshes have long paths and no hubs, so numbering by degree does nothing for them. They are
 * numbered by neighbourhood instead, and where they are undirected and sums are exact they get a hierarchy.
 */
import {
  CLIMB_HOP,
  CLIMB_TARGET,
  CLIMB_WEIGHT,
  CLIMB_WORDS,
  branchesLittle,
  heaviestWeight,
  sumsAreExact,
} from '@eic/graph';
import type { BuiltNetwork, Hierarchy } from '@eic/graph';
import type { Arena } from '../arena.js';
import { clusterOrder, localShare } from './clusters.js';
import { eliminate } from './eliminate.js';
import type { Elimination } from './eliminate.js';
import { allocateRows, insertArc, loadRows, networkOfRows, renumberRows } from './rows.js';

/** So that every working array can be viewed whole. */
const MOST_ARCS = 2 ** 27;
/** A sparse random graph has no neighbourhoods to find, and only grows denser by elimination. */
const LEAST_LOCAL_SHARE = 0.65;
/** A core with more of the arcs saves less than the sweep costs. */
const MOST_CORE_SHARE = 0.8;

export interface Arrangement {
  network: BuiltNetwork;
  hierarchy?: Hierarchy<BuiltNetwork>;
}

export function isRoadLike(network: BuiltNetwork): boolean {
  return network.arcCount > 0 && network.arcCount <= MOST_ARCS && branchesLittle(network);
}

/** Rewrites `vertexAt` for the new numbers. The result lives in the arena. */
export async function arrangeRoads(
  network: BuiltNetwork,
  vertexAt: Int32Array,
  arena: Arena,
  shardArcs?: number,
): Promise<Arrangement> {
  const { vertexCount, linkedCount, arcCount, quantiles } = network;
  const rows = loadRows(network, arena);
  const clustered = allocateRows(arena, linkedCount, arcCount, quantiles);
  const order = clusterOrder(rows);
  const clusteredNumber = renumberRows(rows, order, clustered);
  if (localShare(clustered) < LEAST_LOCAL_SHARE) return { network };
  replaceNumbers(vertexAt, clusteredNumber);
  if (network.reverse) {
    renumberRows(loadRows(network, arena, network.reverse), order, rows);
    const [forward, reverse] = [clustered, rows].map((each) =>
      networkOfRows(each, vertexCount, shardArcs, true),
    );
    return { network: { ...forward, reverse } };
  }

  const exact = sumsAreExact(network) && heaviestWeight(network) < 2 ** 31;
  const elimination = exact ? await eliminate(clustered, arena) : undefined;
  if (!elimination || elimination.core.arcCount > MOST_CORE_SHARE * arcCount) {
    return { network: networkOfRows(clustered, vertexCount, shardArcs) };
  }
  const newNumber = renumberRows(clustered, elimination.order, rows);
  replaceNumbers(vertexAt, newNumber);
  return {
    network: networkOfRows(rows, vertexCount, shardArcs),
    hierarchy: hierarchyOf(elimination, newNumber, arena, shardArcs),
  };
}

function replaceNumbers(vertexAt: Int32Array, newNumber: Int32Array): void {
  for (let position = 0; position < vertexAt.length; position++) {
    if (vertexAt[position] < newNumber.length) vertexAt[position] = newNumber[vertexAt[position]];
  }
}

function hierarchyOf(
  { core, tiers, climbs }: Elimination,
  newNumber: Int32Array,
  arena: Arena,
  shardArcs?: number,
): Hierarchy<BuiltNetwork> {
  for (let at = 0; at < climbs.length; at += CLIMB_WORDS) {
    climbs[at + CLIMB_TARGET] = newNumber[climbs[at + CLIMB_TARGET]];
    climbs[at + CLIMB_HOP] = newNumber[climbs[at + CLIMB_HOP]];
  }
  const rows = allocateRows(arena, core.count, core.arcCount, new Uint32Array(0));
  for (let vertex = 0, arc = 0; vertex < core.count; vertex++) {
    for (let at = core.offsets[vertex]; at < core.offsets[vertex + 1]; at += CLIMB_WORDS) {
      insertArc(
        rows,
        rows.offsets[vertex],
        arc++,
        core.arcs[at + CLIMB_TARGET],
        core.arcs[at + CLIMB_WEIGHT],
      );
    }
    rows.offsets[vertex + 1] = arc;
  }
  return { core: networkOfRows(rows, core.count, shardArcs), tiers, climbs };
}
