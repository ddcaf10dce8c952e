import { Annotations, withSession } from '@eic/eic/internal';
import { GRAPH_ARGUMENT, defineCommand } from '@eic/terminal';
import type { Reporter } from '@eic/terminal';
import { needsPlaces, placesFor } from '../places.js';
import { reportSearches } from '../search-report.js';
import { VertexChoice } from '../vertex-choice.js';
import { sessionHints, settleOptions } from './options.js';
import { planSearches } from './plan.js';
import { drawnTree, withResultSink } from './result-sinks.js';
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
    'eic solve streets.eicg -s @40.75,-73.99 --limit 600 -o near.geojson --report near.html',
    'eic solve road.eicg --sources depots.txt --nearest --targets shops.txt',
    'eic solve road.gr --sources road.ss --format dimacs',
    'mpiexec -n 8 eic solve big.eicg --mpi -s 1 -o distances.tsv',
    'eic solve road.gr --random-sources 8 --format none --verify',
  ],
  async run([graphFile], given, reporter) {
    const choice = await VertexChoice.read(graphFile, given);
    const options = settleOptions(given, choice.sourceCount);
    const hints = {
      ...sessionHints(options),
      needsPlaces: needsPlaces(options, given.sourceIds, given.targetIds),
    };
    await withSession(graphFile, { ...options, ...hints }, (session, opened) =>
      solveOn({ graphFile, session, options }, choice, reporter, opened),
    );
  },
});

/** Everything after the graph is open, on threads and on ranks alike. */
export async function solveOn(
  setting: Pick<SolveContext, 'graphFile' | 'session' | 'options'>,
  choice: VertexChoice,
  reporter: Reporter,
  opened: { preprocess: number; load: number },
): Promise<void> {
  const { session, options } = setting;
  const [annotations, places] = [Annotations.of(session, options), placesFor(session, options)];
  const context = { ...setting, annotations, places, plan: await planSearches(session, choice, options) };
  const { searches, ms } = await withResultSink(context, (sink) => searchAll(context, reporter, sink));
  if (options.report !== undefined && places) {
    const { reportTree } = await import('../map/tree.js');
    const graph = (await session.wholeGraph?.()) ?? session.graph;
    await reportTree(
      options.report,
      { graphFile: setting.graphFile, graph, places, annotations },
      await drawnTree(context),
      options,
    );
  }
  await reportSearches(reporter, session, {
    algorithm: options.algorithm,
    ms: { ...opened, ...ms },
    figures: { searches },
  });
}
