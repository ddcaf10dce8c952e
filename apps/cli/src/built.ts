import type { BuildReport } from '@eic/api';
import { counted } from '@eic/graph';
import { phaseTimes, size } from '@eic/shell';
import type { Reporter } from '@eic/shell';

/** The summary of a graph that was built into an `.eicg` file. */
export function sayBuilt(reporter: Reporter, origin: string, report: BuildReport): void {
  const { vertices, edges, weightType, bytes, loops, duplicates, unequalPairs, threads, ms } = report;
  reporter.say(
    `${origin}: ${counted(vertices, 'vertex', 'vertices')}, ${counted(edges, 'edge')}, ${weightType} weights, ${size(bytes)}`,
  );
  reporter.say(
    `${counted(loops, 'loop')} dropped, ${counted(duplicates, 'duplicate')} merged, ` +
      `${counted(unequalPairs, 'pair')} whose two directions differed`,
  );
  reporter.say(`on ${counted(threads, 'thread')}: ${phaseTimes(ms)}`);
}
