/** The paper's claims, each beside the range that we measured on graphs of the same kind. */
import type { Table } from '../table.js';
import { POLICIES, hasRoadDegrees, runOf } from './measurements.js';
import type { Measurements, PlottedContender, PlottedGraph } from './measurements.js';
import { rounded } from './table.js';

type Figure = (run: PlottedContender, graph: PlottedGraph) => number | undefined;
type Claim = [what: string, paper: string, graphs: readonly PlottedGraph[], figure: Figure];

function rangeOf(graphs: readonly PlottedGraph[], algorithm: string, figure: Figure): string {
  const values = graphs.flatMap((graph) => {
    const run = runOf(graph, algorithm);
    return (run && figure(run, graph)) ?? [];
  });
  if (values.length === 0) return '';
  const [least, most] = [Math.min(...values), Math.max(...values)].map((value) => rounded(value, 3));
  return least === most ? least : `${least} to ${most}`;
}

function claimsOf({ graphs, comparisons = graphs, variants = [] }: Measurements): Claim[] {
  const [roads, others] = [graphs.filter(hasRoadDegrees), graphs.filter((graph) => !hasRoadDegrees(graph))];
  const comparedRoads = comparisons.filter(hasRoadDegrees);
  const compared = comparisons.filter((graph) => !hasRoadDegrees(graph));
  const manyWeights = variants.filter(({ weights }) => !/^discretize:[1-7]$/.test(weights));
  const below = ({ algorithm }: PlottedContender): number =>
    variants.filter((graph) => (runOf(graph, algorithm)?.nFrontier ?? Infinity) < 1.05).length;
  return [
    ['Low diameter: nFrontier', '1.01 to 1.10', others, (run) => run.nFrontier],
    ['Low diameter: nSync', '1.55 to 6.13', others, (run) => run.nSync],
    ['Low diameter: nTrav', '3.16 to 5.38 (Web: 11.58)', others, (run) => run.nTrav],
    [
      'Low diameter: |E|/|V| − nTrav',
      '7.29 to over 50',
      others,
      (run, graph) => graph.edges / graph.vertices - run.nTrav,
    ],
    ['Low diameter: speed-up, search only', '2.50 to 5.83', compared, (run) => run.speedUp?.search],
    [
      'Low diameter: speed-up with preprocessing',
      '0.99 to 2.13',
      compared,
      (run) => run.speedUp?.withPreprocessing,
    ],
    ['Road: nSync', '470', roads, (run) => run.nSync],
    ['Road: nSync / maxEN', 'close to 1', roads, (run, graph) => run.nSync / graph.maxEN],
    ['Road: nTrav', '5.81', roads, (run) => run.nTrav],
    ['Road: speed-up, search only', '0.33', comparedRoads, (run) => run.speedUp?.search],
    ['Road: speed-up with preprocessing', '0.30', comparedRoads, (run) => run.speedUp?.withPreprocessing],
    ['Variants: nFrontier', 'under 1.20', variants, (run) => run.nFrontier],
    ['Variants: how many have nFrontier under 1.05', '61 of 64', variants, below],
    ['Variants: nSync', '0.54 to 3.64', variants, (run) => run.nSync],
    ['Variants with 255 weights or more: nTrav', 'about 5', manyWeights, (run) => run.nTrav],
  ];
}

/** Only the claims that these measurements bear on. */
export function besideThePaper(measurements: Measurements): Table {
  const rows = claimsOf(measurements).map(([what, paper, graphs, figure]) => [
    what,
    paper,
    ...POLICIES.map((algorithm) => rangeOf(graphs, algorithm, figure)),
  ]);
  return {
    title: "Our results beside the paper's",
    head: ['figure', 'paper', ...POLICIES],
    rows: rows.filter((row) => row.slice(2).some(Boolean)),
    note: 'The paper ran graphs of 22 to 134 million vertices on 64 cores. A graph counts as a road if highD(0) is at most 4.',
  };
}
