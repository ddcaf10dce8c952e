/** A session's hub labels: one worker builds them when the routes so far repay it, and all workers then read them. */
import type { WorkerPool } from '@eic/parallel';
import { labelBudgetFor } from '@eic/search';
import type { LabelBudget, SearchOptions, Traits } from '@eic/search';
import { adoptLabelsJob, buildLabelsJob } from './jobs.js';
import { Turns } from './turns.js';

export class SharedLabels {
  /** How many vertices have a label. Undefined until the workers have labels. */
  labelled?: number;
  /** How many routes each worker has had to find, one after another. */
  private routesPerWorker = 0;
  /** That of the last build, even if there was no memory for it. */
  private budget?: LabelBudget;
  private readonly turns = new Turns();

  constructor(private readonly traits: Traits) {}

  /** Counts routes that are about to be found, and builds what they repay. The first pool builds, and all adopt. */
  async prepare(
    routesPerWorker: number,
    options: SearchOptions,
    workers: () => Promise<WorkerPool[]>,
  ): Promise<void> {
    this.routesPerWorker += routesPerWorker;
    const due = (): LabelBudget | undefined =>
      labelBudgetFor(this.traits, { wants: 'routes', count: this.routesPerWorker, options }, this.budget);
    if (!due()) return;
    await this.turns.run(async () => {
      // The call before may have built them, or have been stopped.
      const budget = due();
      if (!budget) return;
      const pools = await workers();
      const labels = await pools[0].any(buildLabelsJob, { budget, stop: options.stop });
      if (labels) for (const pool of new Set(pools)) await pool.all(adoptLabelsJob, labels);
      this.labelled = labels?.vertexAt.length ?? this.labelled;
      this.budget = budget;
    });
  }
}
