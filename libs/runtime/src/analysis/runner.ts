/** Spreads the groups of an analysis over a session's workers, or over the ranks that help it. */
import { planAnalysis } from '@eic/analysis';
import type { Analysis, AnalysisRequest, AnalysisRunner, GroupTask, ReducedGroup } from '@eic/analysis';
import { threadWide, throwIfStopped } from '@eic/graph';
import { laneCount, streamInOrder } from '@eic/parallel';
import type { WorkerPool } from '@eic/parallel';
import { analysisJob } from '../jobs.js';
import type { Tallied } from '../jobs.js';
import type { HelpingRanks, Session } from '../session.js';

const runs = threadWide('analysis runs', { count: 0 });

/** Undefined past the last. */
type TaskAt = (index: number) => GroupTask | undefined;

export function analysisRunner(session: Session): AnalysisRunner {
  return {
    get graph() {
      return session.graph;
    },
    traits: session.traits,
    run: (analysis, request) => streamGroups(session, analysis, request),
  };
}

async function* streamGroups<Setup, Part>(
  session: Session,
  analysis: Analysis<Setup, Part>,
  { sources, options, setup, onProgress }: AnalysisRequest<Setup>,
): AsyncGenerator<ReducedGroup<Part>> {
  const { traits, helpers } = session;
  const total = sources.length;
  const { kernels, reads, groupSize } = planAnalysis(analysis, traits, { count: total, options, setup });
  const pool = await session.searchers(reads, Infinity);
  const common = { run: runs.count++, analysis: analysis.name, kernels, traits, options, setup };
  const all = Int32Array.from(sources);
  const taskAt: TaskAt = (index) =>
    index * groupSize < total
      ? { ...common, sources: all.slice(index * groupSize, (index + 1) * groupSize) }
      : undefined;
  let first = 0;
  onProgress?.({ phase: 'search', unit: 'searches', done: 0, total });
  for await (const result of helpers ? onRanks(helpers, taskAt) : onWorkers(pool, taskAt)) {
    throwIfStopped(options.stop);
    const count = Math.min(groupSize, total - first);
    yield { first, count, part: session.answerOf(result) as Part };
    first += count;
    onProgress?.({ phase: 'search', unit: 'searches', done: first, total });
  }
}

async function* onWorkers(pool: WorkerPool, taskAt: TaskAt): AsyncGenerator<Tallied<unknown>> {
  const results = streamInOrder<GroupTask, Tallied<unknown>>(laneCount(pool), {
    prepare: (_, index) => taskAt(index),
    run: (task) => pool.any(analysisJob, task),
  });
  for await (const { result } of results) yield result;
}

/** In waves of one group for each rank. */
async function* onRanks(ranks: HelpingRanks, taskAt: TaskAt): AsyncGenerator<Tallied<unknown>> {
  for (let first = 0; ; first += ranks.size) {
    const wave = Array.from({ length: ranks.size }, (_, rank) => taskAt(first + rank) ?? []).flat();
    if (wave.length === 0) return;
    yield* await ranks.reduce(wave);
  }
}
