/** GAPBS's `sssp` on one graph: its warm searches, its whole process, and its best Δ. Also its `bfs`. */
import type { Bench } from '../context.js';
import { median } from '../figures.js';
import { repeatsFor } from '../searches.js';
import type { GraphFacts } from '../searches.js';

const WIDEST_DELTA = 2 ** 30;
/** A Δ that is slower by less than this may only have been unlucky, so the sweep looks one step further. */
const NOISE = 1.15;

interface PeerSearch {
  ms: number;
  reached: number;
}

function trialsFor(facts: GraphFacts): number {
  return 1 + Math.max(2, repeatsFor(facts));
}

/** By its own clock. The first trial starts the threads and faults the pages in, so it is dropped. */
async function warmTrials(bench: Bench, program: string, args: readonly string[]): Promise<PeerSearch> {
  const { stdout } = await bench.run(program, [...args, '-a']);
  const times = [...stdout.matchAll(/^Trial Time:\s*(\S+)/gm)].map((match) => 1000 * Number(match[1]));
  if (times.length < 2) throw new Error(`${program} reported ${times.length} trials`);
  return {
    ms: median(times.slice(1)),
    reached: Number(/Tree (?:reaches|has) (\d+) nodes/.exec(stdout)?.[1]),
  };
}

export function warmBfs(
  bench: Bench,
  program: string,
  sg: string,
  source: number,
  facts: GraphFacts,
): Promise<PeerSearch> {
  return warmTrials(bench, program, ['-f', sg, '-r', `${source}`, '-n', `${trialsFor(facts)}`]);
}

export class Gapbs {
  constructor(
    private readonly bench: Bench,
    private readonly program: string,
    private readonly wsg: string,
    private readonly facts: GraphFacts,
  ) {}

  warmSearch(source: number, delta: number): Promise<PeerSearch> {
    return warmTrials(this.bench, this.program, this.args(source, delta, trialsFor(this.facts)));
  }

  async wholeProcessMs(source: number, delta: number): Promise<number> {
    return (await this.bench.run(this.program, this.args(source, delta, 1))).ms;
  }

  /** Walks up, then down, by factors of 2 until it gets worse. */
  async bestDelta(sources: readonly number[]): Promise<number> {
    // On a small graph, one disturbed process would otherwise rule a good Δ out.
    const passes = Math.min(4, repeatsFor(this.facts));
    const measure = async (delta: number): Promise<{ delta: number; ms: number }> => {
      let ms = 0;
      for (const source of sources) {
        let min = Infinity;
        for (let pass = 0; pass < passes; pass++)
          min = Math.min(min, (await this.warmSearch(source, delta)).ms);
        ms += min;
      }
      return { delta, ms };
    };
    const start = startingDelta(this.facts);
    let best = await measure(start);
    for (const factor of [2, 1 / 2]) {
      for (
        let delta = start * factor, misses = 0;
        delta >= 1 && delta <= WIDEST_DELTA && misses < 2;
        delta *= factor
      ) {
        const tried = await measure(delta);
        if (tried.ms > NOISE * best.ms) break;
        misses = tried.ms < best.ms ? 0 : misses + 1;
        if (misses === 0) best = tried;
      }
    }
    // One slow spell of the machine can mislead the walk, so its winner meets both neighbours once more, in turns.
    const finalists = [best.delta / 2, best.delta, best.delta * 2].filter((delta) => delta >= 1);
    const results: { delta: number; ms: number }[] = [];
    for (const delta of [...finalists, ...finalists.toReversed()]) results.push(await measure(delta));
    return results.reduce((min, result) => (result.ms < min.ms ? result : min)).delta;
  }

  private args(source: number, delta: number, trials: number): string[] {
    return ['-f', this.wsg, '-r', `${source}`, '-d', `${delta}`, '-n', `${trials}`];
  }
}

/** A road needs several edges a step to fill its buckets; a dense graph only a fraction of one. */
function startingDelta({ vertices, arcs, medianWeight }: GraphFacts): number {
  const degree = arcs / vertices;
  const guess = degree < 8 ? 4 * medianWeight : medianWeight / (2 * degree);
  return Math.min(WIDEST_DELTA, 2 ** Math.round(Math.log2(Math.max(1, guess))));
}
