import { EicError, badUsage, option } from '@eic/graph';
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

/** Browsers give a failed `import()` no code. These are the words of Chromium and Firefox, and of Safari. */
const IMPORT_FAILURE = /dynamically imported module|Importing a module script failed/;

export const namingOwnFailure: typeof Node.namingOwnFailure = (error) =>
  error instanceof TypeError && IMPORT_FAILURE.test(error.message)
    ? new EicError('IO_FAILURE', `this call needs a part of eic that cannot be loaded: ${error.message}`, {
        hint: "Check the network, and that the host has all of eic's files. Then try again, or reload the page.",
      })
    : error;
