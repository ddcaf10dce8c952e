/** Tells the user of places that the changes have moved, as a rule by closing their streets. */
import { metresBetween } from '@eic/geo';
import type { Place } from '@eic/geo';
import { counted } from '@eic/graph';
import type { Observer } from '@eic/graph';
import { lengthInWords } from '../columns/degrees.js';

/** Less would be reported as 0 m. It is also more than the rounding of a street that is read the other way round. */
const LEAST_METRES = 0.5;

type Places = readonly (Place | undefined)[];

/** Takes the same places, as the graphs with and without the changes have snapped them. */
export function noticeMovedPlaces(
  now: Places,
  before: Places,
  { onNotice }: Pick<Observer, 'onNotice'>,
): void {
  const moves = now.flatMap((place, at) => {
    const [from, to] = [before[at]?.point, place?.point];
    const metres = from && to ? metresBetween(...from, ...to) : 0;
    return metres < LEAST_METRES ? [] : { metres, name: `@${place?.asked?.toReversed().join()}` };
  });
  if (moves.length === 0) return;
  const { name, metres } = moves.reduce((most, move) => (move.metres > most.metres ? move : most));
  const which = moves.length === 1 ? name : `the farthest is ${name},`;
  onNotice?.(
    `the changes move ${counted(moves.length, 'place')} to another point of the graph: ${which} by ${lengthInWords(metres)}`,
  );
}
