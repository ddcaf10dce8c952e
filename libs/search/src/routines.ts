/**
 * One worker's hot loops. They are closures over its arrays, made once: V8 then compiles the arrays'
 * addresses and lengths in as constants, and drops the type check that each access would otherwise repeat.
 */
import { loneExtenderOf } from './alone.js';
import { batchOf } from './batch.js';
import type { Batch } from './batch.js';
import { SET } from './bitmap.js';
import { boundariesOf } from './boundaries.js';
import type { Boundaries } from './boundaries.js';
import { postOf } from './post.js';
import type { Post } from './post.js';
import { pullerOf } from './pull.js';
import { pusherOf } from './push.js';
import type { Pusher } from './push.js';
import type { SearchState } from './state.js';
import type { Step } from './step.js';

export interface Routines extends Pusher, Boundaries {
  readonly state: SearchState;
  readonly post: Post;
  readonly pullLongEdges: (step: Step) => void;
  /** Makes the worker's own frontier its work list. */
  readonly listOwnFrontier: (step: Step) => void;
  readonly extendAlone: (step: Step, widest: number) => void;
}

export function routinesOf(
  state: SearchState,
  pullOf: (batch: Batch, post: Post) => Routines['pullLongEdges'] = (batch) => pullerOf(state, batch),
): Routines {
  const batch = batchOf(state.work.vertices, state.arcs, state);
  const post = postOf(state);
  return {
    state,
    post,
    ...pusherOf(state, batch, post),
    ...boundariesOf(state),
    pullLongEdges: pullOf(batch, post),
    listOwnFrontier: () => state.collect(state.marks.queued, SET, state.ownBlocks),
    extendAlone: loneExtenderOf(state),
  };
}
