/** The paper's claims, each beside the range that we measured on graphs of the same kind. */
import type { ContenderResult, GraphBench } from '../bench/results.js';
import { rounded } from '../tables/markup.js';
import type { Table } from '../tables/table.js';
import { POLICIES, findResult, hasRoadDegrees } from './measurements.js';
import type { Measurements } from './measurements.js';

type Figure = (result: ContenderResult, graph: GraphBench) => number | undefined;
type Claim = [what: string, paper: string, graphs: readonly GraphBench[], figure: Figure];

function formatRange(graphs: readonly GraphBench[], algorithm: string, figure: Figure): string {
  const values = graphs.flatMap((graph) => {
    const result = findResult(graph, algorithm);
    return (result && figure(result, graph)) ?? [];
  });
  if (values.length === 0) return '';
  const [min, max] = [Math.min(...values), Math.max(...values)].map((value) => rounded(value, 3));
  return min === max ? min : `${min} to ${max}`;
}

function listClaims({ graphs, comparisons = graphs, variants = [] }: Measurements): Claim[] {
  const [roads, others] = [graphs.filter(hasRoadDegrees), graphs.filter((graph) => !hasRoadDegrees(graph))];
  const comparedRoads = comparisons.filter(hasRoadDegrees);
  const compared = comparisons.filter((graph) => !hasRoadDegrees(graph));
  const manyWeights = variants.filter(({ weights }) => !/^discretize:[1-7]$/.test(weights));
  const below = ({ algorithm }: ContenderResult): number =>
    variants.filter((graph) => (findResult(graph, algorithm)?.nFrontier ?? Infinity) < 1.05).length;
  return [
    ['Low diameter: nFrontier', '1.01 to 1.10', others, (result) => result.nFrontier],
    ['Low diameter: nSync', '1.55 to 6.13', others, (result) => result.nSync],
    ['Low diameter: nTrav', '3.16 to 5.38 (Web: 11.58)', others, (result) => result.nTrav],
    [
      'Low diameter: |E|/|V| − nTrav',
      '7.29 to over 50',
      others,
      (result, graph) => graph.edges / graph.vertices - result.nTrav,
    ],
    ['Low diameter: speed-up, search only', '2.50 to 5.83', compared, (result) => result.speedUp?.search],
    [
      'Low diameter: speed-up with preprocessing',
      '0.99 to 2.13',
      compared,
      (result) => result.speedUp?.withPreprocessing,
    ],
    ['Road: nSync', '470', roads, (result) => result.nSync],
    ['Road: nSync / maxEN', 'close to 1', roads, (result, graph) => result.nSync / graph.maxEN],
    ['Road: nTrav', '5.81', roads, (result) => result.nTrav],
    ['Road: speed-up, search only', '0.33', comparedRoads, (result) => result.speedUp?.search],
    [
      'Road: speed-up with preprocessing',
      '0.30',
      comparedRoads,
      (result) => result.speedUp?.withPreprocessing,
    ],
    ['Variants: nFrontier', 'under 1.20', variants, (result) => result.nFrontier],
    ['Variants: how many have nFrontier under 1.05', '61 of 64', variants, below],
    ['Variants: nSync', '0.54 to 3.64', variants, (result) => result.nSync],
    ['Variants with 255 weights or more: nTrav', 'about 5', manyWeights, (result) => result.nTrav],
  ];
}

/** Only the claims that these measurements bear on. */
export function besideThePaper(measurements: Measurements): Table {
  const rows = listClaims(measurements).map(([what, paper, graphs, figure]) => [
    what,
    paper,
    ...POLICIES.map((algorithm) => formatRange(graphs, algorithm, figure)),
  ]);
  return {
    title: "Our results beside the paper's",
    head: ['figure', 'paper', ...POLICIES],
    rows: rows.filter((row) => row.slice(2).some(Boolean)),
    note: 'The paper ran graphs of 22 to 134 million vertices on 64 cores. A graph counts as a road if highD(0) is at most 4.',
  };
}
