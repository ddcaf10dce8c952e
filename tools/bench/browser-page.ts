/** The half of the `browser` suite that runs in Chromium. Times are in milliseconds. */
import type * as Library from '@eic/eic';
import { Random } from '@eic/graph';
import { interleave } from './figures.js';
import { ngraphFinders } from './peers/ngraph.js';

type Graph = Awaited<ReturnType<typeof Library.openGraph>>;

/** Addresses on the page's own server. */
export interface PageFiles {
  library: string;
  eicg: string;
  wsg: string;
  /** As float64. */
  points?: string;
}

export interface LongCall {
  name: string;
  ms: number;
  /** The longest time in which the page ran no timer. */
  pause: number;
}

const PAIRS = 20;
/** Too few to earn hub labels. */
const WARMING_ROUTES = 1000;
/** No round has it. */
const WARMING_SEED = 1000;
const TIMER_MS = 4;

async function bytesAt(address: string): Promise<ArrayBuffer> {
  return (await fetch(address)).arrayBuffer();
}

async function openBytes({ library }: PageFiles, bytes: ArrayBuffer): Promise<Graph> {
  const { openGraph } = (await import(library)) as { openGraph: (bytes: ArrayBuffer) => Promise<Graph> };
  return openGraph(bytes);
}

function randomIds(graph: Graph, count: number, seed: number): string[] {
  const random = new Random(seed);
  return Array.from({ length: count }, () => graph.idAt(random.below(graph.vertexCount)));
}

/** From when the file has arrived, in a page that has not loaded eic yet. */
export async function firstRoute(files: PageFiles, seed: number): Promise<number> {
  const bytes = await bytesAt(files.eicg);
  const start = performance.now();
  const graph = await openBytes(files, bytes);
  const [from, to] = randomIds(graph, 2, seed);
  await graph.path(from, to);
  return performance.now() - start;
}

/**
 * For each contender, a route's time in each round, which has new pairs. The first round meets code that is not compiled
 * yet. One search of ngraph.path is long enough to change that, but eic's take some hundreds, which then follow.
 */
export async function routes(files: PageFiles, rounds: number): Promise<Record<string, number[]>> {
  const graph = await openBytes(files, await bytesAt(files.eicg));
  const points = files.points === undefined ? undefined : new Float64Array(await bytesAt(files.points));
  const finders = {
    eic: async (from: number, to: number) =>
      (await graph.path(graph.idAt(from), graph.idAt(to)))?.distance ?? Infinity,
    ...ngraphFinders(new Uint8Array(await bytesAt(files.wsg)), points),
  };
  const lengths: string[] = [];
  const contenders = Object.entries(finders).map(([name, find]) => {
    const sample = async (round: number): Promise<number> => {
      const ends = randomIds(graph, 2 * PAIRS, round).map((id) => graph.indexOf(id));
      const found: number[] = [];
      const start = performance.now();
      for (let at = 0; at < ends.length; at += 2) found.push(await find(ends[at], ends[at + 1]));
      const ms = (performance.now() - start) / PAIRS;
      if ((lengths[round] ??= found.join()) !== found.join())
        throw new Error(`${name} found other lengths than eic`);
      if (round === 0 && name === 'eic') await warmUp(graph);
      return ms;
    };
    return [name, sample] as const;
  });
  return interleave(rounds + 1, Object.fromEntries(contenders));
}

async function warmUp(graph: Graph): Promise<void> {
  const ends = randomIds(graph, 2 * WARMING_ROUTES, WARMING_SEED);
  for (let at = 0; at < ends.length; at += 2) await graph.path(ends[at], ends[at + 1]);
}

export async function longCalls(files: PageFiles): Promise<LongCall[]> {
  const graph = await openBytes(files, await bytesAt(files.eicg));
  const [ids, more] = [1, 2].map((seed) => randomIds(graph, 10_000, seed));
  const few = ids.slice(0, 1000);
  const calls: Record<string, () => Promise<unknown>> = {
    'A first full search, which starts the worker': () => graph.solve(ids[0]),
    'A table of 1,000 × 1,000': () => graph.matrix(few, few),
    '10,000 routes': () => graph.paths(ids.map((id, at) => [id, more[at]])),
    "Every vertex's closest of 1,000 targets": () => graph.matrix(undefined, few, { closest: 1 }),
    'Betweenness from 64 sources': () => graph.centrality({ measure: ['betweenness'], randomSources: 64 }),
    'The diameter': () => graph.diameter(),
  };
  const measured: LongCall[] = [];
  for (const [name, call] of Object.entries(calls)) {
    const start = performance.now();
    let [last, pause] = [start, 0];
    const tick = (): void => {
      pause = Math.max(pause, performance.now() - last);
      last = performance.now();
    };
    const timer = setInterval(tick, TIMER_MS);
    await call();
    tick();
    clearInterval(timer);
    measured.push({ name, ms: last - start, pause });
  }
  return measured;
}
