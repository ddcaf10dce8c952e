/** An explanation as tables. */
import type { Table } from '../tables/table.js';
import type { ExplainedStep, Explanation } from './results.js';

const COLUMNS: [label: string, field: keyof ExplainedStep][] = [
  ['lb', 'lower'],
  ['ub', 'upper'],
  ['NLT', 'nlt'],
  ['st', 'pullFrom'],
  ['sumD', 'sumD'],
  ['highD', 'highD'],
  ['mode', 'mode'],
  ['rounds', 'rounds'],
  ['settled', 'settled'],
  ['irrelevant', 'irrelevant'],
  ['long', 'longRelevant'],
  ['short', 'shortRelevant'],
  ['traversed', 'traversals'],
  ['answered', 'answers'],
  ['ms', 'ms'],
];

export function explainTables(explanation: Explanation): Table[] {
  const { name, source, algorithm, threads, vertices, edges, reached, core, ms, steps, notes } = explanation;
  const { nFrontier, nSync, nTrav } = explanation;
  const columns = COLUMNS.filter(([, field]) => field !== 'nlt' || steps[0]?.nlt !== undefined);
  return [
    {
      title: 'Search',
      head: [
        'graph',
        'source',
        'algorithm',
        'threads',
        'vertices',
        'edges',
        'reached',
        'nFrontier',
        'nSync',
        'nTrav',
      ],
      rows: [[name, source, algorithm, threads, vertices, edges, reached, nFrontier, nSync, nTrav]],
    },
    {
      title: 'Time',
      head: ['part', 'ms'],
      rows: [
        [
          core?.vertices ? `steps on the core (${core.vertices} vertices, ${core.edges} edges)` : 'steps',
          ms.steps,
        ],
        [core?.vertices ? 'climb and sweep' : 'resetting and planning', ms.rest],
        ['search', ms.search],
      ],
    },
    {
      title: 'Steps',
      head: ['step', ...columns.map(([label]) => label)],
      rows: steps.map((step, index) => [index + 1, ...columns.map(([, field]) => step[field])]),
      note: notes.join(' ') || undefined,
    },
  ];
}
