import { withSession } from '@eic/api';
import { SearchReporter, VertexChoice, inputOptions } from '@eic/shell';
import { checkOptions } from './options.js';
import type { SolveOptions } from './options.js';
import { withOutlet } from './outlets.js';
import { planSearches } from './plan.js';
import { searchAll } from './search-all.js';

export async function solve(graphFile: string, given: SolveOptions): Promise<void> {
  const reporter = new SearchReporter(given);
  const choice = await VertexChoice.read(graphFile, given);
  const options = checkOptions(given, choice.sourceCount);
  const opening = { ...inputOptions(options), ...reporter.observer, searches: options.searches };
  await withSession(graphFile, opening, async (session, opened) => {
    const plan = planSearches(session, choice, { nearest: options.nearest, ...reporter.observer });
    const run = { graphFile, session, plan, options };
    const { searches, ms } = await withOutlet(run, (outlet) => searchAll(run, reporter, outlet));
    await reporter.finish(session, { ...opened, ...ms }, { searches });
  });
}
