/** Finds a baseline's best parameter by doubling and halving its default. */
import type { Sweep } from './results.js';
import { mean } from './trials.js';

const MAX_DOUBLINGS = 10;
/** Times are noisy, so one value that is no better does not end a direction. */
const PATIENCE = 2;
/** A search cannot be interrupted, so nothing beyond a value this much slower than the best is started. */
const HOPELESS = 1.6;

export async function sweepParameter(
  { parameter, start, min }: { parameter: Sweep['parameter']; start: number; min: number },
  sources: readonly number[],
  time: (value: number, source: number) => Promise<number>,
): Promise<Sweep> {
  let best = { value: start, times: [] as number[] };
  for (const source of sources) best.times.push(await time(start, source));
  const points = [{ value: start, ms: mean(best.times), sources: sources.length }];

  for (const factor of [2, 0.5]) {
    for (let power = 1, misses = 0; power <= MAX_DOUBLINGS && misses < PATIENCE; power++) {
      const exact = start * factor ** power;
      const value = parameter === 'rho' ? Math.floor(exact) : exact;
      if (value < min || value === Infinity) break;
      const times: number[] = [];
      let slowdown = 1;
      while (times.length < sources.length && slowdown <= HOPELESS) {
        times.push(await time(value, sources[times.length]));
        slowdown = mean(times) / mean(best.times.slice(0, times.length));
      }
      points.push({ value, ms: slowdown * mean(best.times), sources: times.length });
      if (slowdown > HOPELESS) break;
      misses = slowdown < 1 ? 0 : misses + 1;
      if (slowdown < 1) best = { value, times };
    }
  }
  return { parameter, best: best.value, points: points.sort((first, second) => first.value - second.value) };
}
