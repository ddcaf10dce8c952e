/** Against the libraries that people use today. A distance that differs from SciPy's fails the run. */
import type { Bench } from '../context.js';
import { MISSING, formatFigure, grouped, interleave, ratio, spread, table } from '../figures.js';
import { FULL_SCALES, generatedGraphs, realRoads } from '../graphs.js';
import type { SharedGraph } from '../graphs.js';
import { graphologyBears, warmGraphology } from '../peers/graphology.js';
import { Scipy } from '../peers/scipy.js';
import { repeatsFor, withSolver } from '../searches.js';
import type { TimedSolver } from '../searches.js';

export async function librariesSuite(bench: Bench): Promise<void> {
  const { threads } = bench.options;
  const scipy = Scipy.find(bench);
  const graphs = [
    ...(await generatedGraphs(bench, { kron: 14, urand: 14, road: 16 })),
    ...(await generatedGraphs(bench, { kron: 18, urand: 18, road: 20 })),
    ...(await realRoads(bench)),
  ];
  const row = table('Warm search against libraries, which use one thread', [
    'Graph',
    'eic, ms',
    'SciPy, ms',
    'Against SciPy',
    'graphology, ms',
    'Against graphology',
    "Distances and SciPy's",
  ]);
  for (const graph of graphs) {
    row(
      graph.name,
      ...(await withSolver(graph.eicg, threads, (solver) => race(bench, solver, graph, scipy))),
    );
  }
  if (scipy) await checkLargeGraphs(bench, scipy);
  else console.log('\nSciPy is missing, so no distances were compared.');
}

async function race(bench: Bench, solver: TimedSolver, graph: SharedGraph, scipy?: Scipy): Promise<string[]> {
  const rounds = bench.roundsUpTo(5);
  const sources = await solver.largeSources(rounds);
  for (const source of sources.slice(0, 2)) await scipy?.checkDistances(graph, source, solver.idOf(source));
  const bearable = graphologyBears(solver.facts);
  const graphology = bearable ? await warmGraphology(graph.wsg, sources) : undefined;
  const samples = await interleave(rounds, {
    ours: await solver.warm(sources),
    graphology: graphology ?? (() => NaN),
    scipy: (round) => scipy?.warmSearchMs(graph, sources[round], repeatsFor(solver.facts)) ?? NaN,
  });
  const against = (theirs: number[]): string[] => [spread(theirs), ratio(theirs, samples.ours)];
  return [
    spread(samples.ours),
    ...(scipy ? against(samples.scipy) : [MISSING, '']),
    ...(graphology ? against(samples.graphology) : [bearable ? MISSING : 'too large', '']),
    scipy ? 'equal' : 'not compared',
  ];
}

async function checkLargeGraphs(bench: Bench, scipy: Scipy): Promise<void> {
  const row = table('Distances on the large graphs, from one source', [
    'Graph',
    'Vertices',
    'SciPy, one cold search, ms',
    "Distances and SciPy's",
  ]);
  for (const graph of await generatedGraphs(bench, FULL_SCALES)) {
    await withSolver(graph.eicg, bench.options.threads, async (solver) => {
      const [source] = await solver.largeSources(1);
      const ms = await scipy.checkDistances(graph, source, solver.idOf(source));
      row(graph.name, grouped(solver.facts.vertices), formatFigure(ms), 'equal');
    });
  }
}
