/** EIC against the baselines, and against itself with other settings. */
import type { GraphBench, Means } from '../bench/results.js';
import type { Chart, Series } from './chart.js';
import { POLICIES, distinct, findResult } from './measurements.js';
import { TIMED_GRAPHS, paperSpeedUps } from './paper-values.js';

const LABELS: [field: keyof Means, label: string][] = [
  ['ms', 'Time (ms)'],
  ['nFrontier', 'nFrontier'],
  ['nSync', 'nSync'],
  ['nTrav', 'nTrav'],
];

/** Ours and the paper's, or nothing if no baseline ran. */
export function speedUpCharts(graphs: readonly GraphBench[]): Chart[] {
  if (!graphs.some(({ runs }) => runs.some(({ speedUp }) => speedUp))) return [];
  const common = { mark: 'bar', rules: [{ label: 'best baseline', value: 1 }] } satisfies Partial<Chart>;
  const series = POLICIES.flatMap((name): Series[] => {
    const speedUps = graphs.map((graph) => findResult(graph, name)?.speedUp);
    return [
      { name, values: speedUps.map((one) => one?.search) },
      { name: `${name} + prep.`, values: speedUps.map((one) => one?.withPreprocessing) },
    ];
  });
  return [
    {
      ...common,
      title: 'Speed-up over the best baseline',
      categories: graphs.map(({ name }) => name),
      series,
      caption: 'With “prep.”, one search bears all of the preprocessing.',
    },
    {
      ...common,
      title: "The paper's speed-up, on 64 cores",
      categories: TIMED_GRAPHS,
      series: [
        { name: 'EIC', values: paperSpeedUps().map((one) => one.search) },
        { name: 'EIC + prep.', values: paperSpeedUps().map((one) => one.withPreprocessing) },
      ],
    },
  ];
}

export function algorithmCharts(graphs: readonly GraphBench[]): Chart[] {
  const algorithms = distinct([
    ...POLICIES,
    ...graphs.flatMap(({ runs }) => runs.map(({ algorithm }) => algorithm)),
  ]);
  const captions: Partial<Record<keyof Means, string>> = {
    nFrontier: "Paper: EIC's is about a third of GAPBS's (delta), except on Road.",
    nSync: "Paper: EIC's is far below GAPBS's and Graph500's on skewed graphs.",
  };
  return LABELS.map(([field, label]) => ({
    title: `${label} by algorithm`,
    mark: 'bar',
    y: 'auto',
    categories: graphs.map(({ name }) => name),
    series: algorithms.map((name) => ({
      name,
      values: graphs.map((graph) => findResult(graph, name)?.[field]),
    })),
    caption: captions[field],
  }));
}

export function sweepCharts(graphs: readonly GraphBench[]): Chart[] {
  const algorithms = distinct(
    graphs.flatMap(({ runs }) => runs.flatMap((result) => (result.sweep ? result.algorithm : []))),
  );
  return algorithms.map((algorithm) => ({
    title: `Time (ms) of ${algorithm} by its parameter`,
    mark: 'line',
    y: 'auto',
    x: `doublings from the best ${algorithm === 'rho' ? 'ρ' : 'Δ'}`,
    series: graphs.map((graph) => {
      const { points = [], best = 1 } = findResult(graph, algorithm)?.sweep ?? {};
      return { name: graph.name, points: points.map(({ value, ms }) => [Math.log2(value / best), ms]) };
    }),
  }));
}

export function ablationCharts(graphs: readonly GraphBench[]): Chart[] {
  const all = graphs.flatMap(({ ablations }) => ablations);
  return distinct(all.map(({ algorithm }) => algorithm)).flatMap((algorithm) =>
    LABELS.map(([field, label]): Chart => ({
      title: `${label} of ${algorithm}`,
      mark: 'bar',
      y: 'auto',
      categories: graphs.map(({ name }) => name),
      series: distinct(all.map(({ off }) => off)).map((off) => ({
        name: `${off} off`,
        values: graphs.map(
          ({ ablations }) => ablations.find((one) => one.algorithm === algorithm && one.off === off)?.[field],
        ),
      })),
    })),
  );
}

export function betaCharts(graphs: readonly GraphBench[]): Chart[] {
  if (graphs.every(({ betas }) => betas.length === 0)) return [];
  return LABELS.map(([field, label]) => ({
    title: `${label} of eic-paper by β`,
    mark: 'line',
    y: field === 'nFrontier' ? 'zoomed' : 'auto',
    x: 'β',
    series: graphs.map(({ name, betas }) => ({
      name,
      points: betas.map((result) => [result.beta, result[field]]),
    })),
  }));
}
