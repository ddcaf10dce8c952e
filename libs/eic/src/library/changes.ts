/** A caller's changes, as plain data that another thread can read. */
import { badInput, quote } from '@eic/graph';
import type { Change, ChangeOptions } from '../public.js';
import { textOfId } from './arguments.js';
import { checkPath } from './file-paths.js';

/** Gives the same options, with an absolute path or an array of checked rows. */
export function withPlainChanges<Options extends Pick<ChangeOptions, 'changes'>>(options: Options): Options {
  const { changes } = options;
  if (changes === undefined) return options;
  const areRows = typeof changes === 'object' && Symbol.iterator in changes;
  return { ...options, changes: areRows ? Array.from(changes, plainRow) : checkPath(changes) };
}

function plainRow(change: Change, index: number): [string, string, number] {
  const fault = (problem: string): Error => badInput(`row ${index + 1} of the changes: ${problem}`);
  if (typeof change !== 'object' || change === null) throw fault('it is neither an array nor an object');
  const [source, target, given] = 'length' in change ? change : [change.source, change.target, change.weight];
  if ([source, target].some((end) => end === undefined || end === null))
    throw fault('an end of the edge is missing');
  const weight = given === 'closed' ? Infinity : given;
  if (typeof weight !== 'number' || !(weight >= 0))
    throw fault(
      `the new weight is ${quote(String(given))}, and must be a number that is at least 0, or 'closed'`,
    );
  return [textOfId(source), textOfId(target), Math.abs(weight)];
}
