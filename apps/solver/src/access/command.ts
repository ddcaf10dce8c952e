import { findAccess } from '@eic/eic/internal';
import type { AccessRun } from '@eic/eic/internal';
import { counted } from '@eic/graph';
import { GRAPH_ARGUMENT, defineCommand } from '@eic/terminal';
import type { Reporter } from '@eic/terminal';
import { writeMeasured } from '../measure-output.js';
import { reportSearches } from '../search-report.js';

export const accessCommand = defineCommand({
  name: 'access',
  description: 'Count the targets within a limit of each source, or add up what they are worth.',
  arguments: [GRAPH_ARGUMENT],
  groupDefaults: { sources: 'every vertex' },
  examples: [
    'eic access streets.eicg --targets shops.csv --limit 600',
    'eic access streets.eicg --targets firms.csv --limit 1800 --amount jobs --decay half:600 --report jobs.html',
    'eic access streets.eicg --sources shops.csv --label name --targets homes.csv --limit 600 --reverse',
  ],
  run: ([graphFile], options, reporter) =>
    findAccess(graphFile, options, (access) => writeAccess(graphFile, access, reporter)),
});

async function writeAccess(graphFile: string, access: AccessRun, reporter: Reporter): Promise<void> {
  const { service, targets, proximity } = access;
  const { result, ms } = await writeMeasured(graphFile, access);
  const totals = result.measures[0].values;
  const figures = {
    sources: totals.length,
    targets: targets.positions.length,
    meanTotal: totals.reduce((sum, total) => sum + total, 0) / totals.length,
    zeroTotals: totals.reduce((count, total) => count + +(total === 0), 0),
    strategy: proximity.strategy,
  };
  const size = `${counted(figures.sources, 'source')} and ${counted(figures.targets, 'target')}`;
  const zeros = figures.zeroTotals > 0 ? `, and 0 for ${counted(figures.zeroTotals, 'source')}` : '';
  reporter.say(`${size}: a mean total of ${Number(figures.meanTotal.toPrecision(7))}${zeros}`);
  await reportSearches(reporter, service, {
    algorithm: 'eic',
    ms,
    figures,
    changes: access.comparison?.counts,
  });
}
