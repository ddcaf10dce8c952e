import { arcsOf } from '@eic/core';
import type { CsrGraph } from '@eic/core';
import { UP_ARC_WORDS, UP_FIRST_HOP, UP_TARGET, UP_WEIGHT, levelBlocksOf } from './layout.js';
import type { Hierarchy } from './layout.js';

/** That a shortcut is as long as its path is not a rule of structure: `--verify` would show it. */
export function upwardArcFault(csr: CsrGraph, hierarchy: Hierarchy): string | undefined {
  const { upwardArcs } = hierarchy;
  let roundStart = { round: Infinity, vertex: 0 };
  for (const { firstVertex, count, firstWord, upDegree, round } of levelBlocksOf(hierarchy)) {
    if (round > roundStart.round) return 'the rounds of the hierarchy are out of order';
    if (round < roundStart.round) roundStart = { round, vertex: firstVertex };
    for (let vertex = firstVertex, at = firstWord; vertex < firstVertex + count; vertex++) {
      const { targets, weights, begin, end } = arcsOf(csr, vertex);
      for (let left = upDegree; left > 0; left--, at += UP_ARC_WORDS) {
        const target = upwardArcs[at + UP_TARGET];
        if (!(target >= 0 && target < roundStart.vertex))
          return `a climb of vertex ${vertex} does not lead up`;
        let arc = begin;
        while (arc < end && targets[arc] !== upwardArcs[at + UP_FIRST_HOP]) arc++;
        if (arc === end || weights[arc] === 0 || weights[arc] > upwardArcs[at + UP_WEIGHT]) {
          return `a climb of vertex ${vertex} does not start with one of its edges`;
        }
      }
    }
  }
  return undefined;
}
