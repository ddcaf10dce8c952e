/** What the calls on one open graph share. */
import type { Turns } from '@eic/runtime';
import type { Service } from '../service/service.js';
import type { Calls } from './calls.js';
import type { IdIndex } from './id-index.js';

export interface GraphState {
  readonly service: Service;
  readonly ids: IdIndex;
  readonly calls: Calls;
  /** A worker is prepared for one large table at a time. */
  readonly tableTurns: Turns;
  /** And for one analysis. */
  readonly analysisTurns: Turns;
}

/** By the graph that a caller holds, and may give as an option. */
export const stateOfGraph = new WeakMap<object, GraphState>();
