import { badUsage, option } from '@eic/graph';

/** The changes are the only file that a page's options can name. */
export function checkPath(): never {
  throw badUsage(`a file as ${option('changes')} works only in Node`, 'Give the changes as rows.');
}
