/** What the workers of a solver do. `attachJob` comes first, and gives them the graph and the shared arrays. */
import { Heap, dijkstra, relaxerOf, searchByStepping, verifyEdges, verifyNoCycle } from '@eic/baselines';
import type { Violation } from '@eic/baselines';
import { viewGraph } from '@eic/eicg';
import type { EicgFile } from '@eic/eicg';
import { EVERY_VERTEX, heaviestWeight } from '@eic/graph';
import type { Counters, Graph, Tree } from '@eic/graph';
import { defineJob, shareOf } from '@eic/parallel';
import type { Member } from '@eic/parallel';
import { formatResultRows } from '@eic/results';
import type { RowRange } from '@eic/results';
import { Engine, HierarchyEngine, PAPER_PARAMETERS } from '@eic/search';
import type { Marks } from '@eic/search';
import type { SearchOptions } from './algorithms.js';
import { summarizeShare } from './summary.js';
import type { Summary } from './summary.js';

interface Attachment {
  file: EicgFile;
  tree: Tree;
  marks: Marks;
}

interface Attached extends Attachment {
  graph: Graph;
}

function attached(member: Member, attachment?: Attachment): Attached {
  return member.keep('graph', () => {
    if (!attachment) throw new Error('no graph is attached');
    return { ...attachment, graph: viewGraph(attachment.file) };
  });
}

export const attachJob = defineJob('attach', (attachment: Attachment, member): void => {
  attached(member, attachment);
});

export interface SearchTask extends SearchOptions {
  source: number;
}

/** The leader's answer. `ms` runs from before the arrays are reset until the whole tree is in memory. */
export interface TimedCounters extends Counters {
  ms: number;
}

export const searchJob = defineJob('search', (task: SearchTask, member): TimedCounters | undefined => {
  member.barrier();
  const start = performance.now();
  const counters = search(task, member);
  return counters && { ...counters, ms: performance.now() - start };
});

function search(task: SearchTask, member: Member): Counters | undefined {
  const { graph, tree, marks } = attached(member);
  const { network, hierarchy } = graph;
  const { algorithm = 'eic', source, alpha = PAPER_PARAMETERS.alpha, beta = PAPER_PARAMETERS.beta } = task;
  const seeds = new Map([[source, 0]]);
  const goal = EVERY_VERTEX;
  if (algorithm === 'dijkstra') {
    return member.rank > 0
      ? undefined
      : dijkstra(
          network,
          tree,
          source,
          member.keep('heap', () => new Heap()),
        );
  }
  if (algorithm !== 'eic' && algorithm !== 'eic-paper') {
    const relaxer = member.keep('relaxer', () => relaxerOf(network, tree, member));
    return searchByStepping({ relaxer, network, seeds, goal }, algorithm, task);
  }
  const engine =
    hierarchy && algorithm === 'eic'
      ? member.keep('hierarchy', () => new HierarchyEngine(network, hierarchy, tree, marks, member))
      : member.keep('engine', () => new Engine(network, tree, marks, member));
  return engine.search(seeds, {
    goal,
    paper: algorithm === 'eic-paper' ? { alpha, beta } : undefined,
    pulling: task.pull,
    fixedWidth: task.stepping === false ? (task.delta ?? heaviestWeight(network) / 10) : undefined,
    trace: task.trace,
    loneFrontier: task.loneFrontier,
  });
}

export const summaryJob = defineJob('summary', (_: undefined, member): Summary[] => {
  const { graph, tree } = attached(member);
  return summarizeShare(graph, tree, member);
});

export const verifyEdgesJob = defineJob('verify edges', (source: number, member): Violation | undefined => {
  const { graph, tree } = attached(member);
  return verifyEdges(graph.network, tree, source, shareOf(member, graph.network.vertexCount));
});

export const verifyNoCycleJob = defineJob(
  'verify no cycle',
  (source: number, member): Violation | undefined => verifyNoCycle(attached(member).tree, source),
);

export const rowsJob = defineJob('rows', (range: RowRange, member): Uint8Array => {
  const { graph, tree } = attached(member);
  return formatResultRows(graph, tree, range);
});
