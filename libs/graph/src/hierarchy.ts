/**
 * A sparse graph with its vertices of low degree eliminated. What remains is the core: the lowest internal
 * numbers, joined by edges and shortcuts. An eliminated vertex keeps its last arcs as climbs, which all lead
 * to lower numbers, so one sweep in rising order extends the core's distances to the whole graph.
 */
import type { Network } from './network.js';

export interface Hierarchy<Core = Network> {
  readonly core: Core;
  /** Triples of `Tier`'s count, arity and round, in the order of their vertices. */
  readonly tiers: Int32Array;
  /** Records of CLIMB_WORDS words, vertex by vertex. */
  readonly climbs: Int32Array;
}

/** The words of a climb. Its hop is the first vertex on the way, and so the parent that it stands for. */
export const CLIMB_TARGET = 0;
export const CLIMB_WEIGHT = 1;
export const CLIMB_HOP = 2;
export const CLIMB_WORDS = 3;

/** Consecutive vertices that have `arity` climbs each. No climb joins two vertices of one round. */
export interface Tier {
  readonly firstVertex: number;
  readonly count: number;
  readonly firstWord: number;
  readonly arity: number;
  readonly round: number;
}

export function tiersOf({ core, tiers }: Hierarchy): Tier[] {
  const list: Tier[] = [];
  for (let at = 0, firstVertex = core.vertexCount, firstWord = 0; at < tiers.length; at += 3) {
    const [count, arity, round] = tiers.subarray(at, at + 3);
    list.push({ firstVertex, count, firstWord, arity, round });
    firstVertex += count;
    firstWord += count * arity * CLIMB_WORDS;
  }
  return list;
}
