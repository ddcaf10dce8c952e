/** Against GAPBS at its best Δ: the warm search, the whole process, and what preprocessing costs. */
import { rmSync } from 'node:fs';
import type { Bench } from '../context.js';
import { MISSING, grouped, interleave, median, ratio, spread, table } from '../figures.js';
import { FULL_SCALES, generatedGraphs, realRoads } from '../graphs.js';
import type { SharedGraph } from '../graphs.js';
import { Gapbs } from '../peers/gapbs.js';
import { withSolver } from '../searches.js';
import type { TimedSolver } from '../searches.js';

const SWEEP_SOURCES = 2;

/** Milliseconds. `theirs` means nothing if GAPBS is missing. */
type Duel = Record<'ours' | 'theirs', number[]>;

interface Duels {
  /** Undefined if GAPBS is missing. */
  delta?: number;
  warm: Duel;
  whole: Duel;
  /** Our `delta` at GAPBS's best Δ, beside `warm`. */
  ownDelta: number[];
}

interface Result extends Duels {
  name: string;
  convert: number[];
}

export async function peersSuite(bench: Bench): Promise<void> {
  const graphs = [...(await generatedGraphs(bench, FULL_SCALES)), ...(await realRoads(bench))];
  const columns = ['Graph', 'eic, ms', 'GAPBS, ms', 'Its best Δ', 'eic is as fast'];
  const results: Result[] = [];
  const warmRow = table('Warm search against GAPBS', columns);
  for (const graph of graphs) {
    const result = await measure(bench, graph);
    warmRow(result.name, ...duelCells(result.warm, result.delta));
    results.push(result);
  }

  const wholeRow = table('Whole process: `eic solve --format none` against `sssp -n 1`', columns);
  for (const { name, whole, delta } of results) wholeRow(name, ...duelCells(whole, delta));

  const deltaRow = table('Our `delta` against GAPBS, at the same Δ', columns);
  for (const { name, warm, ownDelta, delta } of results)
    deltaRow(name, ...duelCells({ ...warm, ours: ownDelta }, delta));

  const convertRow = table("Preprocessing: `eic convert` of GAPBS's file", [
    'Graph',
    'ms',
    'Paid for after, warm searches',
    'Paid for after, whole processes',
    "With one search, against GAPBS's search: as long",
  ]);
  for (const { name, convert, warm, whole, delta } of results) {
    convertRow(
      name,
      spread(convert),
      ...[warm, whole].map((duel) => (delta ? payback(convert, duel) : MISSING)),
      delta ? ratio([median(convert) + median(warm.ours)], [median(warm.theirs)]) : MISSING,
    );
  }
}

async function measure(bench: Bench, { name, wsg }: SharedGraph): Promise<Result> {
  // The file that is searched is the very one whose making is timed.
  const eicg = bench.path('preprocessed.eicg');
  const { convert } = await interleave(1, {
    convert: async () => (await bench.eic(['convert', wsg, eicg])).ms,
  });
  const { threads } = bench.options;
  // `delta` gets workers of its own, as in `eic bench`: V8 specializes the kernels for a worker's only algorithm.
  const duels = await withSolver(eicg, threads, (solver) =>
    withSolver(eicg, threads, (baseline) => duel(bench, { solver, baseline }, { name, eicg, wsg })),
  );
  rmSync(eicg);
  return { name, convert, ...duels };
}

async function duel(
  bench: Bench,
  { solver, baseline }: Record<'solver' | 'baseline', TimedSolver>,
  { name, eicg, wsg }: SharedGraph,
): Promise<Duels> {
  const { rounds } = bench.options;
  const sources = await solver.largeSources(rounds);
  const program = bench.peer('sssp');
  const gapbs = program ? new Gapbs(bench, program, wsg, solver.facts) : undefined;
  const delta = await gapbs?.bestDelta(sources.slice(0, SWEEP_SOURCES));

  const warm = await interleave(rounds, {
    ours: await solver.warm(sources),
    ownDelta: await baseline.warm(sources, { algorithm: 'delta', delta }),
    async theirs(round) {
      if (!gapbs || !delta) return NaN;
      const { ms, reached } = await gapbs.warmSearch(sources[round], delta);
      // Catches a graph or a source that is not the same on both sides.
      const expected = (await solver.search(sources[round])).reached;
      if (reached !== expected)
        throw new Error(`${name}: GAPBS reached ${reached} vertices, eic ${expected}`);
      return ms;
    },
  });
  const whole = await interleave(rounds, {
    ours: async (round) =>
      (await bench.eic(['solve', eicg, '--format', 'none', '-s', solver.idOf(sources[round])])).ms,
    theirs: (round) => (gapbs && delta ? gapbs.wholeProcessMs(sources[round], delta) : NaN),
  });
  return { delta, warm, whole, ownDelta: warm.ownDelta };
}

function duelCells({ ours, theirs }: Duel, delta?: number): string[] {
  return [spread(ours), ...(delta ? [spread(theirs), `${delta}`, ratio(theirs, ours)] : [MISSING, '', ''])];
}

function payback(convert: readonly number[], { ours, theirs }: Duel): string {
  const saved = median(theirs.map((ms, round) => ms - ours[round]));
  return saved > 0 ? grouped(Math.ceil(median(convert) / saved)) : 'never';
}
