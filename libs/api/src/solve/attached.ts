import type { Member } from '@eic/parallel';
import type { Searcher } from './searcher.js';

/** A worker's searcher, which the first job creates. */
export function attached(member: Member, create?: () => Searcher): Searcher {
  return member.keep('searcher', () => {
    if (!create) throw new Error('no graph is attached');
    return create();
  });
}
