/** What `compare` needs for any question: its refusals, and a count of how the rows differ from those before the changes. */
import type { Place } from '@eic/geo';
import { badUsage, counted, option } from '@eic/graph';
import { freeName } from '../columns/annotations.js';
import { asksForChanges } from '../options/applicability.js';
import type { FileOptions } from '../options/types.js';

/** A distance is better when it is lower, and a total of access when it is higher. */
export type Quantity = 'distance' | 'total';

/** `lost` was within reach only before the changes, and `gained` is only now. */
export type Change = 'same' | 'higher' | 'lower' | 'lost' | 'gained';

export function changeOf(quantity: Quantity, now: number, before: number): Change {
  if (now === before) return 'same';
  const outOfReach = quantity === 'distance' ? Infinity : 0;
  if (now === outOfReach) return 'lost';
  if (before === outOfReach) return 'gained';
  return now > before ? 'higher' : 'lower';
}

/** Counts the rows by their kind of change. */
export class RowChanges {
  private readonly counts: Record<Change, number> = { same: 0, higher: 0, lower: 0, lost: 0, gained: 0 };

  constructor(private readonly quantity: Quantity) {}

  add(now: ArrayLike<number>, before: ArrayLike<number>): void {
    for (let row = 0; row < now.length; row++) this.counts[changeOf(this.quantity, now[row], before[row])]++;
  }

  get figures(): Record<'rows' | 'changed' | Exclude<Change, 'same'>, number> {
    const { same, ...kinds } = this.counts;
    const changed = kinds.higher + kinds.lower + kinds.lost + kinds.gained;
    return { rows: same + changed, changed, ...kinds };
  }

  get summary(): string {
    const { rows, changed, higher, lower, lost, gained } = this.figures;
    const isDistance = this.quantity === 'distance';
    const kinds = [
      [higher, 'higher'],
      [lower, 'lower'],
      [lost, isDistance ? 'no longer reached' : 'down to 0'],
      [gained, isDistance ? 'newly reached' : 'up from 0'],
    ] as const;
    const details = kinds.filter(([count]) => count > 0).map((kind) => kind.join(' '));
    return `${changed} of ${counted(rows, 'row')} changed${changed > 0 ? `: ${details.join(', ')}` : ''}`;
  }
}

/** A stored column or a label that is called `before` keeps its name. */
export function beforeHeading(others: readonly { name: string }[]): { name: string } {
  const taken = others.map(({ name }) => name.toLowerCase());
  return { name: freeName(taken, 'before', 'result') };
}

export function refuseIdleComparison(options: FileOptions & { compare?: boolean }): void {
  if (options.compare && !asksForChanges(options))
    throw badUsage(
      `${option('compare')} needs changes to compare`,
      `Give ${option('changes', 'FILE')} or ${option('avoid', 'COLUMN=VALUE')}.`,
    );
}

export function refuseComparedRoutes(): never {
  throw badUsage(
    `${option('compare')} needs ${option('distancesOnly')}, since two routes need not share their vertices`,
    'To see both routes, ask once with the changes and once without.',
  );
}

/** Takes the places of a question as each graph has snapped them. Rows are compared in order, so both must have the same ones. */
export function requireSamePlaces(now: readonly Place[], before: readonly Place[]): void {
  const isAskedAlike = ({ asked }: Place, at: number): boolean => String(asked) === String(before[at].asked);
  if (now.length !== before.length || !now.every(isAskedAlike))
    throw badUsage(
      `${option('compare')} needs the same places before and after, and the changes decide whether some are left out`,
      `Raise ${option('maxSnap')}, or take those places off the list.`,
    );
}
