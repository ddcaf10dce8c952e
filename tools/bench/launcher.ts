/** Runs `eic solve --mpi` under the `--mpiexec` launcher. */
import { spawnSync } from 'node:child_process';
import { readFileSync, writeFileSync } from 'node:fs';
import { WATCH_EVERY_MS, privateBytesOf } from './context.js';
import type { Bench } from './context.js';

/** Only ends a job that hangs. */
const HANG_SECONDS = 1800;

export class Launcher {
  private constructor(
    private readonly bench: Bench,
    private readonly flags: readonly string[],
  ) {}

  /** Undefined if it is missing. */
  static find(bench: Bench): Launcher | undefined {
    const { status, stdout } = spawnSync(bench.options.mpiexec, ['--version'], {
      encoding: 'utf8',
      timeout: 30_000,
    });
    if (status !== 0) return undefined;
    return new Launcher(
      bench,
      /Open ?(MPI|RTE)/.test(stdout) ? ['--allow-run-as-root', '--oversubscribe'] : [],
    );
  }

  /** `wrapper` is a command that runs each rank. */
  async solve(ranks: number, args: readonly string[], wrapper: readonly string[] = []): Promise<void> {
    const launch = [this.bench.options.mpiexec, ...this.flags, '-n', `${ranks}`, ...wrapper];
    const solve = [process.execPath, 'dist/eic.cjs', 'solve', '--mpi', '--quiet', ...args];
    await this.bench.run('timeout', ['-k', '5', `${HANG_SECONDS}`, ...launch, ...solve]);
  }

  /** The most private memory seen in each rank, in bytes. */
  async privateBytes(ranks: number, args: readonly string[]): Promise<number[]> {
    const list = this.bench.path('ranks.pids');
    writeFileSync(list, '');
    const max = new Array<number>(ranks).fill(0);
    const watcher = setInterval(() => {
      for (const [, rank, pid] of readFileSync(list, 'utf8').matchAll(/^(\d+) (\d+)\n/gm))
        max[Number(rank)] = Math.max(max[Number(rank)], privateBytesOf(Number(pid)));
    }, WATCH_EVERY_MS);
    // The ranks are not our children, so each says which process it is.
    const wrapper = ['sh', '-c', 'echo "${OMPI_COMM_WORLD_RANK:-$PMI_RANK} $$" >> "$0"; exec "$@"', list];
    await this.solve(ranks, args, wrapper).finally(() => clearInterval(watcher));
    return max;
  }
}
