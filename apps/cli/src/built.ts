import type { BuildReport, ChangeReport } from '@eic/builder';
import { counted } from '@eic/graph';
import { phaseTimes, size } from '@eic/terminal';
import type { Reporter } from '@eic/terminal';

type Written = Omit<ChangeReport, 'added' | 'closed' | 'reweighted'>;

/** The summary of a graph that was built into an `.eicg` file. */
export function sayBuilt(reporter: Reporter, origin: string, report: BuildReport): void {
  const { loops, duplicates, unequalPairs, directed, twoWayPairs } = report;
  const unequal = unequalPairs > 0 ? ` (${unequalPairs} with a different weight each way)` : '';
  const pairs = directed
    ? `${counted(twoWayPairs, 'pair')} joined both ways${unequal}`
    : `${counted(unequalPairs, 'pair')} whose two directions differed`;
  saySizes(reporter, origin, report);
  reporter.say(`${counted(loops, 'loop')} dropped, ${counted(duplicates, 'duplicate')} merged, ${pairs}`);
  sayWork(reporter, report);
}

/** The same for a graph with changes, whose counts have been said already. */
export function sayChanged(reporter: Reporter, report: Written & { format: string }): void {
  saySizes(reporter, report.format, report);
  sayWork(reporter, report);
}

function saySizes(reporter: Reporter, origin: string, report: Written): void {
  const { vertices, edges, directed, weightType, bytes } = report;
  reporter.say(
    `${origin}: ${counted(vertices, 'vertex', 'vertices')}, ${counted(edges, directed ? 'arc' : 'edge')}, ${weightType} weights, ${size(bytes)}`,
  );
}

function sayWork(reporter: Reporter, report: Written): void {
  const { threads, ms } = report;
  if (report.largestChange !== undefined) {
    reporter.say(`weights are stored as quanta of ${report.quantize}`);
    reporter.say(
      `quantized: the largest change of a weight is ${Number(report.largestChange.toPrecision(6))}`,
    );
  }
  reporter.say(`on ${counted(threads, 'thread')}: ${phaseTimes(ms)}`);
}
