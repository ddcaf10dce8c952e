/** The paper's evaluation of one graph. */
import { createRequire } from 'node:module';
import { cpus } from 'node:os';
import { basename } from 'node:path';
import { asksForChanges, openGraphFile } from '@eic/eic/internal';
import { viewGraph } from '@eic/eicg';
import { edgesOf } from '@eic/graph';
import type { CsrGraph } from '@eic/graph';
import { unmap } from '@eic/io';
import { defaultThreads } from '@eic/parallel';
import { Session, isPlainEicg } from '@eic/runtime';
import type { GraphFile } from '@eic/runtime';
import { highDegree, isEic } from '@eic/search';
import { measureContender } from './measure.js';
import type { Measured } from './measure.js';
import { preprocessingTimes, timeRebuild } from './preprocessing.js';
import type { BenchOptions, ContenderResult, Environment, GraphBench, Preprocessing } from './results.js';
import { mean } from './trials.js';

export async function bench(path: string, given: BenchOptions): Promise<GraphBench> {
  // Workers even for a small graph: on the calling thread, one algorithm's compiled code would slow the next.
  const options = { ...given, threads: given.threads ?? defaultThreads() };
  // Timing a rebuild gives these two an effect even on an .eicg file.
  const rebuilds = options.phases === undefined && isPlainEicg(path);
  const tempDir = asksForChanges(options) ? options.tempDir : undefined;
  const file = await openGraphFile(path, rebuilds ? { ...options, memory: undefined, tempDir } : options);
  try {
    const measured = await measureAll(file, options);
    const graph = viewGraph(file);
    const phases = options.phases ?? file.phases ?? (await timeRebuild(graph, options));
    const preprocessing = phases ? preprocessingTimes(phases) : undefined;
    const [{ paths }] = measured;
    const logarithm = Math.log2(graph.csr.nonIsolatedCount);
    return {
      name: options.name ?? basename(file.name),
      ...degreeFigures(graph.csr),
      averageEN: mean(paths.map(({ average }) => average)) / logarithm,
      maxEN: mean(paths.map(({ max }) => max)) / logarithm,
      hierarchy: graph.hierarchy !== undefined,
      threads: options.threads,
      sources: options.sources,
      seed: options.seed,
      preprocessing,
      runs: withSpeedUps(
        measured.map(({ result }) => result),
        preprocessing,
      ),
      ablations: measured.flatMap(({ ablations }) => ablations),
      betas: measured.flatMap(({ betas }) => betas),
    };
  } finally {
    unmap(file.mapping);
  }
}

export function benchEnvironment(): Environment {
  const { version } = createRequire(import.meta.url)('#package') as { version: string };
  return {
    eic: version,
    node: process.versions.node,
    system: `${process.platform} ${process.arch}`,
    processor: cpus().at(0)?.model.trim(),
  };
}

/** Each algorithm gets fresh workers, since V8 specializes the kernels for the one engine that a worker has. */
async function measureAll(file: GraphFile, options: BenchOptions): Promise<Measured[]> {
  const measured: Measured[] = [];
  for (const algorithm of new Set(options.algorithms)) {
    const first = measured.length === 0;
    const session = await Session.start(file, { threads: options.threads, check: first, keepFile: true });
    try {
      measured.push(await measureContender(session, algorithm, { ...options, countPaths: first }));
    } finally {
      await session.close();
    }
  }
  return measured;
}

function degreeFigures(
  csr: CsrGraph,
): Pick<GraphBench, 'vertices' | 'edges' | 'maxDegree' | 'highDegree' | 'ddSkewness'> {
  const { nonIsolatedCount, degreeHistogram } = csr;
  const maxDegree = degreeHistogram[degreeHistogram.length - 2];
  const high = highDegree(degreeHistogram);
  return {
    vertices: nonIsolatedCount,
    edges: edgesOf(csr),
    maxDegree,
    highDegree: high,
    ddSkewness: Math.log2(maxDegree / high),
  };
}

function withSpeedUps(runs: ContenderResult[], preprocessing?: Preprocessing): ContenderResult[] {
  const baselines = runs.filter(({ algorithm }) => !isEic(algorithm));
  const best = baselines.sort((first, second) => first.ms - second.ms).at(0);
  return runs.map((result) => {
    if (!best || !isEic(result.algorithm)) return result;
    const withPreprocessing = preprocessing && best.ms / (result.ms + preprocessing.ms);
    return { ...result, speedUp: { over: best.algorithm, search: best.ms / result.ms, withPreprocessing } };
  });
}
