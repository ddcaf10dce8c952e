/** What the workers of a solver do together. `attachJob` comes first, and gives them the graph and the arrays. */
import { verifyEdges, verifyNoCycle } from '@eic/baselines';
import type { Claim, Violation } from '@eic/baselines';
import { viewGraph } from '@eic/eicg';
import type { EicgFile } from '@eic/eicg';
import type { Counters } from '@eic/graph';
import { defineJob, shareOf } from '@eic/parallel';
import type { Member } from '@eic/parallel';
import { findRoots } from '@eic/queries';
import type { Query, Route } from '@eic/queries';
import { formatResultRows, gatherRows, sliceRows } from '@eic/results';
import type { RowRange, Rows } from '@eic/results';
import type { SearchOptions } from './algorithms.js';
import { attached } from './attached.js';
import { plantRows, rowsOfWave } from './listing.js';
import { Searcher } from './searcher.js';
import type { Workspace } from './searcher.js';
import { summarizeRows, summarizeShare } from './summary.js';
import type { Summary } from './summary.js';

export const attachJob = defineJob('attach', (task: Workspace & { file: EicgFile }, member): void => {
  attached(member, () => new Searcher(viewGraph(task.file), task, member));
});

/** The leader's answer. */
export interface Outcome {
  ms: number;
  counters: Counters;
  horizon: number;
  /** What a search has reached that stayed local. It has left the tree as it was. */
  local?: { rows: Rows; summary: Summary };
}

export const searchJob = defineJob(
  'search',
  (task: { query: Query; options: SearchOptions }, member): Outcome | undefined => {
    const searcher = attached(member);
    member.barrier();
    const start = performance.now();
    const found = searcher.search(task.query, task.options);
    if (!found) return undefined;
    const { counters, horizon, wave } = found;
    const outcome = { ms: performance.now() - start, counters, horizon };
    if (!wave) return outcome;
    const rows = rowsOfWave(searcher.graph, wave, horizon, task.query.sources.length > 1);
    return { ...outcome, local: { rows, summary: summarizeRows(searcher.graph, rows) } };
  },
);

export const routeJob = defineJob(
  'route',
  ({ from, to, options }: { from: number; to: number; options: SearchOptions }, member): Route | undefined =>
    attached(member).route(from, to, options),
);

export const plantJob = defineJob('plant', (rows: Rows, member): void => {
  const { graph, tree } = attached(member);
  plantRows(graph, rows, tree);
});

export const rootsJob = defineJob('roots', (roots: Int32Array, member): void =>
  findRoots(attached(member).tree, roots),
);

export const summaryJob = defineJob('summary', (_: undefined, member): Summary[] => {
  const { graph, tree } = attached(member);
  return summarizeShare(graph, tree, member);
});

export const verifyEdgesJob = defineJob('verify edges', (claim: Claim, member): Violation | undefined => {
  const { graph, tree } = attached(member);
  return verifyEdges(graph.network, tree, claim, member);
});

export const verifyNoCycleJob = defineJob(
  'verify no cycle',
  (_: undefined, member: Member): Violation | undefined => verifyNoCycle(attached(member).tree),
);

export const rowsJob = defineJob('rows', (range: RowRange, member): Uint8Array => {
  const { graph, tree } = attached(member);
  return formatResultRows(graph, tree, range);
});

/** Fills shared rows, whose positions are set if they are `listed`, and otherwise all in vertex order. */
export const gatherJob = defineJob(
  'gather',
  (task: { rows: Rows; listed: boolean; roots?: Int32Array }, member): void => {
    const { graph, tree } = attached(member);
    const { rows, listed, roots } = task;
    const [begin, end] = shareOf(member, rows.positions.length);
    for (let row = begin; row < end && !listed; row++) rows.positions[row] = row;
    gatherRows(graph, tree, roots, sliceRows(rows, begin, end));
  },
);
