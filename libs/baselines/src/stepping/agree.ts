import { EVERY_VERTEX } from '@eic/graph';
import type { Goal } from '@eic/graph';
import type { Member } from '@eic/parallel';

/** The leader decides, while nobody writes a distance. No path still to be made is shorter than `lower`. */
export function agreeOnStop(member: Member, goal: Goal, lower: number): boolean {
  return goal !== EVERY_VERTEX && member.gather([+(member.rank === 0 && goal.isMet(lower))])[0][0] === 1;
}
