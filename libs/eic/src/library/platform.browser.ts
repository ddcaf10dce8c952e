import { badUsage, option } from '@eic/graph';
import { SearchWorker } from '../browser/search-worker.js';
import type * as Node from './platform.js';

export const warn: typeof Node.warn = (text) => console.warn(`eic: ${text}`);

export const refuseUnfitOption: typeof Node.refuseUnfitOption = ({ name, needsNode }) => {
  if (needsNode)
    throw badUsage(
      `the option ${option(name)} works only in Node`,
      'Leave it out. If it says how to read a file, give it to `eic convert`, and open the .eicg file that this writes.',
    );
};

export const startUnshared: typeof Node.startUnshared = (file, own, observer) =>
  new SearchWorker(file, own, observer);
