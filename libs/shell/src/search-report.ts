/** What every command that searches says before and after its work. */
import { counted, edgesOf } from '@eic/graph';
import type { Graph } from '@eic/graph';
import { phaseTimes } from './figures.js';
import { idleParameters } from './method-options.js';
import { writeStats } from './options.js';
import type { CommonOptions } from './options.js';
import { Reporter } from './reporter.js';

export class SearchReporter extends Reporter {
  constructor(private readonly run: CommonOptions & { algorithm: string }) {
    super(run);
    for (const flag of idleParameters(run.algorithm, run))
      this.observer.onNotice?.(`${flag} does not affect --algorithm ${run.algorithm}`);
  }

  /** The closing line, and `--stats` with the command's own figures after the common ones. */
  finish(
    { graph: { network }, threads, ranks }: { graph: Graph; threads: number; ranks?: number },
    ms: Partial<Record<string, number>>,
    figures: object,
  ): Promise<void> {
    const { algorithm } = this.run;
    const workers = ranks === undefined ? counted(threads, 'thread') : counted(ranks, 'rank');
    this.say(`${algorithm} on ${workers}: ${phaseTimes(ms)}`);
    const sizes = { vertices: network.vertexCount, edges: edgesOf(network) };
    return writeStats(this.run, { ...sizes, algorithm, threads, ranks, ms, ...figures });
  }
}
