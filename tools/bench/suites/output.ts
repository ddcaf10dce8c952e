/** What `eic solve` costs besides the search: writing the rows, and private memory. */
import { readFileSync, rmSync } from 'node:fs';
import { devNull } from 'node:os';
import type { Bench } from '../context.js';
import { MISSING, formatFigure, grouped, interleave, spread, table } from '../figures.js';
import { withSolver } from '../searches.js';

/** What the bar allows for Node and its workers, whatever the graph. */
const FIXED_BYTES = 150e6;

export async function outputSuite(bench: Bench): Promise<void> {
  await writing(bench);
  await memory(bench);
}

async function writing(bench: Bench): Promise<void> {
  const scale = bench.scale(22);
  const graph = await bench.generated('road', scale);
  const { vertices, sourceArgs } = await prepare(bench, graph, 1);
  const [file, stats] = [bench.path('rows.tsv'), bench.path('stats.json')];
  const writeMs = async (output: string): Promise<number> => {
    await bench.eic(['solve', graph, ...sourceArgs, '--format', 'tsv', '-o', output, '--stats', stats]);
    rmSync(file, { force: true });
    return (JSON.parse(readFileSync(stats, 'utf8')) as { ms: { write: number } }).ms.write;
  };
  const samples = await interleave(bench.options.rounds, {
    'a file': () => writeMs(file),
    [devNull]: () => writeMs(devNull),
  });
  const row = table(`Writing ${grouped(vertices)} rows of TSV, road ${scale}`, [
    'To',
    'ms',
    'Million rows a second',
  ]);
  for (const [name, times] of Object.entries(samples)) {
    row(name, spread(times), spread(times.map((ms) => vertices / ms / 1000)));
  }
}

async function memory(bench: Bench): Promise<void> {
  const scale = bench.scale(21);
  const graph = await bench.generated('kron', scale, 'int255');
  // Memory is sampled, so several searches keep the process at its peak for long enough to be seen.
  const { vertices, sourceArgs } = await prepare(bench, graph, 4);
  const peak = async (...output: string[]): Promise<number> =>
    (await bench.eic(['solve', graph, ...sourceArgs, ...output], true)).privateBytes;
  const samples = await interleave(bench.roundsUpTo(3), {
    none: () => peak('--format', 'none'),
    tsv: () => peak('--format', 'tsv', '-o', devNull),
  });
  const row = table(`The solver's private memory, kron ${scale}: the most seen`, [
    'Format',
    'MB',
    'Bytes a vertex beyond 150 MB',
    'Bytes a vertex in total',
  ]);
  for (const [format, peaks] of Object.entries(samples)) {
    const bytes = Math.max(...peaks);
    const figures = [bytes / 1e6, Math.max(0, bytes - FIXED_BYTES) / vertices, bytes / vertices];
    row(format, ...figures.map((figure) => (bytes > 0 ? formatFigure(figure) : MISSING)));
  }
}

/** The sources reach much of the graph: rows of unreachable vertices would be too easy to write. */
function prepare(
  bench: Bench,
  graph: string,
  count: number,
): Promise<{ vertices: number; sourceArgs: string[] }> {
  return withSolver(graph, bench.options.threads, async (solver) => ({
    vertices: solver.facts.vertices,
    sourceArgs: (await solver.largeSources(count)).flatMap((source) => ['-s', solver.idOf(source)]),
  }));
}
