import { withSession } from '@eic/api';
import { SearchReporter, VertexChoice, inputOptions } from '@eic/shell';
import { checkOptions } from './options.js';
import type { SolveOptions } from './options.js';
import { withOutlet } from './outlets.js';
import type { Run } from './outlets.js';
import { planSearches } from './plan.js';
import { searchAll } from './search-all.js';

export async function solve(graphFile: string, given: SolveOptions): Promise<void> {
  const reporter = new SearchReporter(given);
  const choice = await VertexChoice.read(graphFile, given);
  const options = checkOptions(given, choice.sourceCount);
  const opening = { ...inputOptions(options), ...reporter.observer, searches: options.searches };
  await withSession(graphFile, opening, (session, opened) =>
    solveOn({ graphFile, session, options }, choice, reporter, opened),
  );
}

/** Everything after the graph is open, on threads and on ranks alike. */
export async function solveOn(
  setting: Omit<Run, 'plan'>,
  choice: VertexChoice,
  reporter: SearchReporter,
  opened: { preprocess: number; load: number },
): Promise<void> {
  const { session, options } = setting;
  const run = {
    ...setting,
    plan: planSearches(session, choice, { nearest: options.nearest, ...reporter.observer }),
  };
  const { searches, ms } = await withOutlet(run, (outlet) => searchAll(run, reporter, outlet));
  await reporter.finish(session, { ...opened, ...ms }, { searches });
}
