/** SciPy's `dijkstra`, as a rival and as the judge of our distances. */
import { spawnSync } from 'node:child_process';
import { rmSync } from 'node:fs';
import { fileURLToPath } from 'node:url';
import type { Bench } from '../context.js';
import { median } from '../figures.js';
import type { SharedGraph } from '../graphs.js';

const SCRIPT = fileURLToPath(new URL('scipy_dijkstra.py', import.meta.url));

export class Scipy {
  private constructor(private readonly bench: Bench) {}

  /** Undefined if Python or SciPy is missing. */
  static find(bench: Bench): Scipy | undefined {
    const { status } = spawnSync(bench.options.python, ['-c', 'import scipy.sparse.csgraph']);
    return status === 0 ? new Scipy(bench) : undefined;
  }

  /** One more search than `repeats` is run, and the first is dropped. */
  async warmSearchMs({ wsg }: SharedGraph, source: number, repeats: number): Promise<number> {
    const { ms } = await this.ask<{ ms: number[] }>('time', wsg, `${source}`, `${repeats + 1}`);
    return median(ms.slice(1));
  }

  /** Throws unless `eic solve` gives exactly SciPy's distances. Returns the time of SciPy's search. */
  async checkDistances({ name, eicg, wsg }: SharedGraph, source: number, id: string): Promise<number> {
    const ours = this.bench.path('distances.npy');
    await this.bench.eic(['solve', eicg, '-s', id, '--format', 'npy', '-o', ours]);
    const { ms, mismatches } = await this.ask<{ ms: number; mismatches: number }>(
      'compare',
      wsg,
      `${source}`,
      ours,
    );
    if (mismatches !== 0) throw new Error(`${name}: ${mismatches} distances from ${id} differ from SciPy's`);
    rmSync(ours);
    return ms;
  }

  private async ask<Answer>(...args: string[]): Promise<Answer> {
    return JSON.parse((await this.bench.run(this.bench.options.python, [SCRIPT, ...args])).stdout) as Answer;
  }
}
