import { CLIMB_HOP, CLIMB_TARGET, CLIMB_WEIGHT, CLIMB_WORDS, arcsOf, tiersOf } from '@eic/graph';
import type { Hierarchy, Network } from '@eic/graph';

/** That a shortcut is as long as its path is not a rule of structure: `--verify` would show it. */
export function climbFault(network: Network, hierarchy: Hierarchy): string | undefined {
  const { climbs } = hierarchy;
  let roundStart = { round: Infinity, vertex: 0 };
  for (const { firstVertex, count, firstWord, arity, round } of tiersOf(hierarchy)) {
    if (round > roundStart.round) return 'the rounds of the hierarchy are out of order';
    if (round < roundStart.round) roundStart = { round, vertex: firstVertex };
    for (let vertex = firstVertex, at = firstWord; vertex < firstVertex + count; vertex++) {
      const { targets, weights, begin, end } = arcsOf(network, vertex);
      for (let left = arity; left > 0; left--, at += CLIMB_WORDS) {
        const target = climbs[at + CLIMB_TARGET];
        if (!(target >= 0 && target < roundStart.vertex))
          return `a climb of vertex ${vertex} does not lead up`;
        let arc = begin;
        while (arc < end && targets[arc] !== climbs[at + CLIMB_HOP]) arc++;
        if (arc === end || weights[arc] === 0 || weights[arc] > climbs[at + CLIMB_WEIGHT]) {
          return `a climb of vertex ${vertex} does not start with one of its edges`;
        }
      }
    }
  }
  return undefined;
}
