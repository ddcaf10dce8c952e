/** MPI ranks on one machine: their time against threads, their memory, and what a search sends. */
import { readFileSync } from 'node:fs';
import type { Bench } from '../context.js';
import { MISSING, formatFigure, grouped, interleave, median, ratio, spread, table } from '../figures.js';
import { Launcher } from '../launcher.js';
import { withSolver } from '../searches.js';

/** Each process goes through the sources twice, and only its second pass counts as warm. */
const SOURCES = 5;
/** Shows Node's own memory: its arrays are under 1 MB, and its searches are long enough to run the compiler. */
const TINY_SCALE = 14;
const MEMORY_RANKS = 4;
const MB = 2 ** 20;

interface Search {
  ms: number;
  counters: { synchronizations: number };
  ranks: { bytesSent: number; waitMs: number }[];
}

interface Workload {
  name: string;
  edges: number;
  /** For `eic solve`. */
  args: string[];
}

interface Setting extends Workload {
  bench: Bench;
  launcher: Launcher;
}

export async function ranksSuite(bench: Bench): Promise<void> {
  const launcher = Launcher.find(bench);
  if (!launcher) {
    console.log(`\nThe MPI launcher ${bench.options.mpiexec} is ${MISSING}: give one with --mpiexec.`);
    return;
  }
  const setting = { bench, launcher, ...(await workload(bench, bench.scale(21))) };
  await compareTime(setting);
  await compareMemory(setting);
  // Here the few MB by which Node's own memory varies no longer blur the shares.
  await compareMemory({ ...setting, ...(await workload(bench, bench.scale(23))) });
  await countTraffic(setting);
}

async function workload(bench: Bench, scale: number): Promise<Workload> {
  const graph = await bench.generated('kron', scale, 'int255');
  return withSolver(graph, 1, async (solver) => {
    const sources = (await solver.largeSources(SOURCES)).flatMap((source) => ['-s', solver.idOf(source)]);
    const args = [graph, ...sources, ...sources, '--format', 'none', '--stats', bench.path('stats.json')];
    return { name: `kron ${scale}`, edges: solver.facts.arcs / 2, args };
  });
}

/** Of the last run. */
function warmSearches(bench: Bench): Search[] {
  return (
    JSON.parse(readFileSync(bench.path('stats.json'), 'utf8')) as { searches: Search[] }
  ).searches.slice(SOURCES);
}

async function compareTime({ bench, launcher, name, args }: Setting): Promise<void> {
  const warmMs = (): number => median(warmSearches(bench).map(({ ms }) => ms));
  const onThreads = ['dist/eic.cjs', 'solve', ...args, '--threads', '2', '--quiet'];
  const { threads, ranks } = await interleave(bench.options.rounds, {
    threads: () => bench.run(process.execPath, onThreads).then(warmMs),
    ranks: () => launcher.solve(2, args).then(warmMs),
  });
  const row = table('A warm search on 2 ranks against 2 threads', [
    'Graph',
    '2 threads, ms',
    '2 ranks, ms',
    'Takes as long',
  ]);
  row(name, spread(threads), spread(ranks), ratio(ranks, threads));
}

async function compareMemory({ bench, launcher, name, args }: Setting): Promise<void> {
  const tiny = await workload(bench, bench.scale(TINY_SCALE));
  const measure = async (ranks: number): Promise<{ all: number; node: number }[]> => {
    const runs: Record<'all' | 'node', number[]>[] = [];
    while (runs.length < bench.roundsUpTo(5))
      runs.push({
        node: await launcher.privateBytes(ranks, tiny.args),
        all: await launcher.privateBytes(ranks, args),
      });
    return Array.from({ length: ranks }, (_, rank) => ({
      all: median(runs.map(({ all }) => all[rank])),
      node: median(runs.map(({ node }) => node[rank])),
    }));
  };
  const [single] = await measure(1);
  const columns = ['Rank', 'Private MB', "Node's own, MB", 'The rest, MB', "Share of a single rank's"];
  const row = table(`Private memory on ${name}`, columns);
  for (const pool of [[single], await measure(MEMORY_RANKS)]) {
    pool.forEach(({ all, node }, rank) => {
      const share = `${Math.round((100 * (all - node)) / (single.all - single.node))}%`;
      row(
        `${rank} of ${pool.length}`,
        ...[all, node, all - node].map((bytes) => formatFigure(bytes / MB)),
        share,
      );
    });
  }
}

async function countTraffic({ bench, launcher, name, edges, args }: Setting): Promise<void> {
  const row = table(`What a search sends on ${name}, of ${grouped(edges)} edges`, [
    'Ranks',
    'MB from all',
    'Bytes an edge',
    'MB from the busiest',
    'Synchronizations',
    'Search, ms',
    'Mean waiting, ms',
  ]);
  const sum = ({ ranks }: Search, figure: 'bytesSent' | 'waitMs'): number =>
    ranks.reduce((all, rank) => all + rank[figure], 0);
  for (const count of [2, 4, 8]) {
    await launcher.solve(count, args);
    const searches = warmSearches(bench);
    const cell = (figure: (search: Search) => number): string => spread(searches.map(figure));
    row(
      `${count}`,
      cell((search) => sum(search, 'bytesSent') / MB),
      cell((search) => sum(search, 'bytesSent') / edges),
      cell(({ ranks }) => Math.max(...ranks.map(({ bytesSent }) => bytesSent)) / MB),
      cell(({ counters }) => counters.synchronizations),
      cell(({ ms }) => ms),
      cell((search) => sum(search, 'waitMs') / count),
    );
  }
  console.log('\nWith more ranks than cores, the times include waiting for a core.');
}
