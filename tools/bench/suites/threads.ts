/** Warm searches on graphs of low diameter: by workers, by weights, beside another program, and against Dijkstra. */
import { spawn } from 'node:child_process';
import type { Bench } from '../context.js';
import { interleave, ratio, spread, table } from '../figures.js';
import { withSolver } from '../searches.js';

/** More workers than a small machine has cores. */
const CROWD = 8;

type Samples = Record<'pool' | 'real' | 'one' | 'crowd' | 'dijkstra', number[]>;

export async function threadsSuite(bench: Bench): Promise<void> {
  const { threads } = bench.options;
  const scale = bench.scale(21);
  const results = new Map<string, Samples>();
  for (const kind of ['kron', 'urand']) results.set(`${kind} ${scale}`, await measure(bench, kind, scale));

  const compare = (title: string, other: keyof Samples, label: string, meaning: string): void => {
    const row = table(title, ['Graph', `int255, ${threads} threads, ms`, `${label}, ms`, meaning]);
    for (const [name, samples] of results) {
      row(name, spread(samples.pool), spread(samples[other]), ratio(samples[other], samples.pool));
    }
  };
  compare(`${threads} threads against 1`, 'one', '1 thread', 'Speed-up');
  compare('Real-valued against integer weights', 'real', 'uniform', 'Takes as long');
  compare('More threads than cores', 'crowd', `${CROWD} threads`, 'Takes as long');
  compare('Against our own `dijkstra`', 'dijkstra', 'dijkstra', 'eic is as fast');

  const row = table('Beside a program that keeps one core busy', [
    'Graph',
    `${threads} threads, ms`,
    '1 thread, ms',
    'Speed-up',
  ]);
  // Barriers weigh more in a smaller graph.
  for (const each of [bench.scale(18), scale]) {
    const { pool, one } = await measureBesideBusyProgram(bench, each);
    row(`kron ${each}`, spread(pool), spread(one), ratio(one, pool));
  }
}

async function measureBesideBusyProgram(bench: Bench, scale: number): Promise<Pick<Samples, 'pool' | 'one'>> {
  const { rounds, threads } = bench.options;
  const graph = await bench.generated('kron', scale, 'int255');
  // It also ends by itself if the benchmark is killed.
  const busy = spawn(process.execPath, ['-e', `while (process.ppid === ${process.pid});`], {
    stdio: 'ignore',
  });
  try {
    return await withSolver(graph, threads, (pool) =>
      withSolver(graph, 1, async (one) => {
        const sources = await pool.largeSources(rounds);
        return interleave(rounds, { pool: await pool.warm(sources), one: await one.warm(sources) });
      }),
    );
  } finally {
    busy.kill();
  }
}

async function measure(bench: Bench, kind: string, scale: number): Promise<Samples> {
  const { rounds, threads } = bench.options;
  const integers = await bench.generated(kind, scale, 'int255');
  const reals = await bench.generated(kind, scale, 'uniform');
  return withSolver(integers, threads, (pool) =>
    withSolver(reals, threads, (real) =>
      withSolver(integers, 1, (one) =>
        withSolver(integers, CROWD, async (crowd) => {
          const sources = await pool.largeSources(rounds);
          return interleave(rounds, {
            pool: await pool.warm(sources),
            real: await real.warm(await real.largeSources(rounds)),
            one: await one.warm(sources),
            crowd: await crowd.warm(sources),
            dijkstra: await one.warm(sources, { algorithm: 'dijkstra' }),
          });
        }),
      ),
    ),
  );
}
