/** Warm searches on awkward graphs, against our own `dijkstra`, which none of them upsets. */
import { rmSync } from 'node:fs';
import { AWKWARD_GRAPHS, writeEdgeList } from '../awkward-graphs.js';
import type { Bench } from '../context.js';
import { grouped, interleave, ratio, spread, table } from '../figures.js';
import { withSolver } from '../searches.js';

export async function awkwardSuite(bench: Bench): Promise<void> {
  const rounds = bench.roundsUpTo(5);
  const eicg = bench.path('awkward.eicg');
  const row = table('Warm search on awkward graphs', [
    'Graph',
    'Vertices',
    'Edges',
    'eic, ms',
    'dijkstra, ms',
    'eic is as fast',
  ]);
  for (const graph of AWKWARD_GRAPHS) {
    const scale = bench.scale(graph.scale);
    const name = `awkward-${graph.name.replace(/\W+/g, '-')}-${scale}.el`;
    await bench.eic(['convert', await bench.file(name, (path) => writeEdgeList(graph, scale, path)), eicg]);
    await withSolver(eicg, bench.options.threads, async (solver) => {
      const sources = await solver.largeSources(rounds);
      const { ours, dijkstra } = await interleave(rounds, {
        ours: await solver.warm(sources),
        dijkstra: await solver.warm(sources, { algorithm: 'dijkstra' }),
      });
      const { vertices, arcs } = solver.facts;
      row(
        graph.name,
        grouped(vertices),
        grouped(arcs / 2),
        spread(ours),
        spread(dijkstra),
        ratio(dijkstra, ours),
      );
    });
  }
  rmSync(eicg);
}
