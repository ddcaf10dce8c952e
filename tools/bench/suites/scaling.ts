/** How the warm search grows with the graph, beside the floor that memory sets. */
import type { Bench } from '../context.js';
import { formatFigure, grouped, interleave, median, ratio, spread, table } from '../figures.js';
import { withFloor } from '../floor.js';
import { withSolver } from '../searches.js';
import type { TimedSolver } from '../searches.js';

const SCALES = [18, 19, 20, 21, 22, 23];

export async function scalingSuite(bench: Bench): Promise<void> {
  const row = table('Warm search on kron, and the floor: a random cache line for each arc read', [
    'Scale',
    'Edges',
    'ms',
    'ns an edge',
    'Arcs read',
    'Floor, ms',
    'Times the floor',
  ]);
  for (const scale of new Set(SCALES.map((full) => bench.scale(full)))) {
    const graph = await bench.generated('kron', scale, 'int255');
    row(`${scale}`, ...(await withSolver(graph, bench.options.threads, (solver) => measure(bench, solver))));
  }
}

async function measure(bench: Bench, solver: TimedSolver): Promise<string[]> {
  const { rounds, threads } = bench.options;
  const sources = await solver.largeSources(rounds);
  const traversals: number[] = [];
  for (const source of sources) traversals.push((await solver.search(source)).traversals);
  const { ours, floor } = await withFloor(solver.facts.adjacencyBytes, threads, async (floorMs) =>
    interleave(rounds, { ours: await solver.warm(sources), floor: (round) => floorMs(traversals[round]) }),
  );
  const edges = solver.facts.arcs / 2;
  return [
    grouped(edges),
    spread(ours),
    formatFigure((1e6 * median(ours)) / edges),
    grouped(median(traversals)),
    spread(floor),
    ratio(ours, floor),
  ];
}
