import { EicError } from '@eic/graph';
import { SHORTAGE_HINT } from '@eic/native';

export * from './temporary.js';
export {
  refuseDisk as closeTemporary,
  refuseDisk as openTemporary,
  refuseDisk as readTemporary,
  refuseDisk as writeTemporary,
};

function refuseDisk(): never {
  throw new EicError('LIMIT_EXCEEDED', 'there is not enough memory, and a page has no disk', {
    hint: SHORTAGE_HINT,
  });
}
