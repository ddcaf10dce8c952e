import type { Communicator } from '@eic/parallel';
import type { Searcher } from './searcher.js';

/** A worker's searcher, which the first job creates. */
export function attached(comm: Communicator, create?: () => Searcher): Searcher {
  return comm.keep('searcher', () => {
    if (!create) throw new Error('no graph is attached');
    return create();
  });
}
