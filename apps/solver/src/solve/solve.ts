import { withSession } from '@eic/eic/internal';
import { GRAPH_ARGUMENT, defineCommand } from '@eic/terminal';
import type { Reporter } from '@eic/terminal';
import { reportSearches } from '../search-report.js';
import { VertexChoice } from '../vertex-choice.js';
import { sessionHints, settleOptions } from './options.js';
import { planSearches } from './plan.js';
import { withResultSink } from './result-sinks.js';
import type { SolveContext } from './result-sinks.js';
import { searchAll } from './search-all.js';

export const solveCommand = defineCommand({
  name: 'solve',
  description: 'Find the shortest paths from each source, as rows in vertex order.',
  arguments: [GRAPH_ARGUMENT],
  groupDefaults: { sources: 'the first vertex', targets: 'a row for every vertex' },
  examples: [
    'eic solve road.eicg -s 1 > distances.tsv',
    'eic solve road.eicg -s 1 -s 2 -o distances.npy',
    'eic solve road.eicg -s 1 --limit 5000 --reached',
    'eic solve road.eicg --sources depots.txt --nearest --targets shops.txt',
    'eic solve road.gr --sources road.ss --format dimacs',
    'mpiexec -n 8 eic solve big.eicg --mpi -s 1 -o distances.tsv',
    'eic solve road.gr --random-sources 8 --format none --verify',
  ],
  async run([graphFile], given, reporter) {
    const choice = await VertexChoice.read(graphFile, given);
    const options = settleOptions(given, choice.sourceCount);
    await withSession(graphFile, { ...options, ...sessionHints(options) }, (session, opened) =>
      solveOn({ graphFile, session, options }, choice, reporter, opened),
    );
  },
});

/** Everything after the graph is open, on threads and on ranks alike. */
export async function solveOn(
  setting: Omit<SolveContext, 'plan'>,
  choice: VertexChoice,
  reporter: Reporter,
  opened: { preprocess: number; load: number },
): Promise<void> {
  const { session, options } = setting;
  const context = { ...setting, plan: await planSearches(session, choice, options) };
  const { searches, ms } = await withResultSink(context, (sink) => searchAll(context, reporter, sink));
  await reportSearches(reporter, session, {
    algorithm: options.algorithm,
    ms: { ...opened, ...ms },
    figures: { searches },
  });
}
