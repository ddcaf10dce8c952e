/** The paper's figures of EIC's own counters, on the benchmark graphs and on their variants. */
import type { GraphBench, Means } from '../bench/results.js';
import type { Chart, Series } from './chart.js';
import { POLICIES, distinct, findResult } from './measurements.js';
import type { Variant } from './measurements.js';

export function counterCharts(graphs: readonly GraphBench[]): Chart[] {
  if (!graphs.some((graph) => POLICIES.some((name) => findResult(graph, name)))) return [];
  const common = { mark: 'bar', categories: graphs.map(({ name }) => name) } as const;
  const counter = (field: keyof Means): Series[] =>
    POLICIES.map((name) => ({ name, values: graphs.map((graph) => findResult(graph, name)?.[field]) }));
  const beside = (name: string, value: (graph: GraphBench) => number): Series => ({
    name,
    values: graphs.map(value),
  });
  return [
    {
      ...common,
      title: 'nFrontier',
      series: counter('nFrontier'),
      rules: [{ label: 'paper, up to 1.10', value: 1.1 }],
      caption:
        'Paper: 1.01 to 1.10 on all graphs but Road. At 1, no path is extended twice. eic goes below 1, as it skips vertices that have nothing to offer.',
    },
    {
      ...common,
      title: 'nSync, with the edges on shortest paths',
      y: 'auto',
      series: [
        ...counter('nSync'),
        beside('averageEN', (graph) => graph.averageEN),
        beside('maxEN', (graph) => graph.maxEN),
      ],
      rules: [{ label: 'paper, up to 6.13', value: 6.13 }],
      caption:
        'Paper: 1.55 to 6.13, and 470 on Road. Rounds that one worker fuses count once, so nSync can lie below maxEN.',
    },
    {
      ...common,
      title: "nTrav, with Dijkstra's |E|/|V|",
      series: [
        ...counter('nTrav'),
        beside('|E|/|V|', (graph) => graph.edges / graph.vertices),
        beside('DD_skewness', (graph) => graph.ddSkewness),
      ],
      rules: [{ label: 'paper, up to 5.38', value: 5.38 }],
      caption: 'Paper: 3.16 to 5.38, but 11.58 on Web and 5.81 on Road.',
    },
    timeByTraversals(graphs, 'Paper: nearly proportional on skewed graphs; Urand and Road take longer.'),
  ];
}

function timeByTraversals(graphs: readonly GraphBench[], caption: string): Chart {
  const series = POLICIES.map((name): Series => {
    const runs = graphs.flatMap((graph) => findResult(graph, name) ?? []);
    const labels = graphs.filter((graph) => findResult(graph, name)).map((graph) => graph.name);
    return { name, labels, points: runs.map(({ traversals, ms }) => [traversals, ms]) };
  });
  return {
    title: 'Time (ms) by edge traversals, one dot a graph',
    mark: 'dot',
    x: 'traversals',
    series,
    caption,
  };
}

export function variantCharts(variants: readonly Variant[]): Chart[] {
  if (variants.length === 0) return [];
  const categories = distinct(variants.map(({ weights }) => weights));
  const chart = (label: string, field: keyof Means, caption?: string, rules?: Chart['rules']): Chart => ({
    title: `${label} of eic-paper on the weight variants`,
    mark: 'line',
    y: field === 'nFrontier' ? 'zoomed' : undefined,
    categories,
    series: distinct(variants.map(({ family }) => family)).map((name) => ({
      name,
      values: categories.map((weights) => {
        const variant = variants.find((one) => one.family === name && one.weights === weights);
        return variant && findResult(variant, 'eic-paper')?.[field];
      }),
    })),
    caption,
    rules,
  });
  return [
    chart('nFrontier', 'nFrontier', 'Paper: under 1.05 on 61 of the 64, and under 1.20 on all.', [
      { label: "paper's bound, 1.20", value: 1.2 },
    ]),
    chart('nSync', 'nSync', 'Paper: 0.54 to 3.64.', [{ label: "paper's worst, 3.64", value: 3.64 }]),
    chart(
      'nTrav',
      'nTrav',
      'Paper: about 5 with 255 weights or more, and worst with one weight at edge factor 32.',
      [{ label: 'paper, about 5', value: 5 }],
    ),
    chart('Time (ms)', 'ms'),
    chart('Edge traversals', 'traversals'),
    timeByTraversals(variants, 'Paper: nearly proportional.'),
  ];
}
