/**
 * A sparse graph with its vertices of low degree eliminated. What remains is the core: the lowest internal
 * numbers, joined by edges and shortcuts. An eliminated vertex keeps its last arcs as climbs, which all lead
 * to lower numbers, so one sweep in rising order extends the core's distances to the whole graph.
 */
import type { CsrGraph, Graph } from '@eic/core';

export interface Hierarchy<Core = CsrGraph> {
  readonly core: Core;
  /** Triples of `LevelBlock`'s count, arity and round, in the order of their vertices. */
  readonly levelBlocks: Int32Array;
  /** Records of UP_ARC_WORDS words, vertex by vertex. */
  readonly upwardArcs: Int32Array;
}

/** A graph as a file holds it. */
export interface PreparedGraph extends Graph {
  readonly hierarchy?: Hierarchy;
}

/** The words of a climb. Its hop is the first vertex on the way, and so the parent that it stands for. */
export const UP_TARGET = 0;
export const UP_WEIGHT = 1;
export const UP_FIRST_HOP = 2;
export const UP_ARC_WORDS = 3;

/** Consecutive vertices that have `upDegree` climbs each. No climb joins two vertices of one round. */
export interface LevelBlock {
  readonly firstVertex: number;
  readonly count: number;
  readonly firstWord: number;
  readonly upDegree: number;
  readonly round: number;
}

export function levelBlocksOf({ core, levelBlocks }: Hierarchy): LevelBlock[] {
  const list: LevelBlock[] = [];
  for (let at = 0, firstVertex = core.vertexCount, firstWord = 0; at < levelBlocks.length; at += 3) {
    const [count, upDegree, round] = levelBlocks.subarray(at, at + 3);
    list.push({ firstVertex, count, firstWord, upDegree, round });
    firstVertex += count;
    firstWord += count * upDegree * UP_ARC_WORDS;
  }
  return list;
}
