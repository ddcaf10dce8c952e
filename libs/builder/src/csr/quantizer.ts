/** Rounds weights to whole numbers of quanta, and chooses the quantum for `quantize: 'auto'`. */
import {
  MAX_VERTICES,
  badUsage,
  createQuantum,
  ensureCapacity,
  fromQuanta,
  option,
  toQuanta,
} from '@eic/graph';
import type { Quantum, WeightArray } from '@eic/graph';
import { nextTurn } from '@eic/parallel';
import type { EdgeStore } from './edge-store.js';

/** No path of such weights overflows a float64, which a search in quanta could not notice. */
const MAX_WEIGHT = Number.MAX_VALUE / (4 * MAX_VERTICES);
/** The share of a weight by which `auto` may change it. */
const TOLERANCE = 1e-9;
/** The share of a typical weight that a quantum may have, where the tolerance cannot be met. */
const FINE = 1e-6;
/** A little below 2^53, since each edge of a path may gain half a quantum. */
const MAX_PATH_QUANTA = 9e15;
/** Of the smallest power of ten that is a normal float64. */
const MIN_EXPONENT = -307;

export class Quantizer {
  largestChange = 0;
  /** Weights above 0 that were rounded to 0. */
  vanished = 0;
  /** A reader may use its batch's weights again, so they are not overwritten. */
  private quanta: Float64Array = new Float64Array(0);

  constructor(readonly quantum: Quantum) {}

  /** The result is valid until the next call. */
  round(weights: WeightArray): Float64Array {
    const { quantum } = this;
    const quanta = (this.quanta = ensureCapacity(this.quanta, weights.length));
    for (let edge = 0; edge < weights.length; edge++) {
      const weight = weights[edge];
      refuseTooHeavy(weight);
      quanta[edge] = toQuanta(weight, quantum);
      if (quanta[edge] > Number.MAX_SAFE_INTEGER) {
        throw badUsage(
          `the weight ${weight} is more than 2^53 quanta of ${quantum.size}`,
          `Give ${option('quantize')} a larger quantum.`,
        );
      }
      this.largestChange = Math.max(this.largestChange, Math.abs(fromQuanta(quanta[edge], quantum) - weight));
      this.vanished += +(quanta[edge] === 0 && weight > 0);
    }
    return quanta.subarray(0, weights.length);
  }
}

function refuseTooHeavy(weight: number): void {
  if (weight > MAX_WEIGHT)
    throw badUsage(`the weight ${weight} is too large for ${option('quantize')}`, 'Scale the weights down.');
}

const powerOfTen = (exponent: number): Quantum => createQuantum(Number(`1e${exponent}`));

/**
 * The coarsest power of ten that keeps every weight within the tolerance. If a path could then reach 2^53 quanta, sums
 * would not be exact, so a coarser one is taken, which is not `faithful`: the finest that gives 32-bit weights, as the
 * fastest searches need, or if outliers make that too coarse, the finest at which sums are exact.
 */
export async function chooseQuantum(
  edges: EdgeStore,
  vertexCount: number,
): Promise<{ quantum: Quantum; faithful: boolean }> {
  const { largest } = edges.traits;
  if (!(largest > 0)) return { quantum: powerOfTen(0), faithful: true };
  refuseTooHeavy(largest);
  const finestFor = (longestPath: number): number =>
    Math.max(MIN_EXPONENT, Math.ceil(Math.log10(longestPath) - Math.log10(MAX_PATH_QUANTA)));
  const neverExact = finestFor(largest) - 1;
  let quantum = powerOfTen(Math.max(MIN_EXPONENT, Math.ceil(Math.log10(largest))));
  let total = 0;
  for (const weights of edges.weights()) {
    for (let edge = 0; edge < weights.length; edge++) {
      const weight = weights[edge];
      total += weight;
      // A finer power of ten suits every weight that a coarser one did, so one pass is enough.
      while (quantum.exponent > neverExact && !isKept(weight, quantum))
        quantum = powerOfTen(quantum.exponent - 1);
    }
    await nextTurn();
  }
  // Both bound the sum of each vertex's heaviest arc, by which the hierarchy judges whether its sums are exact.
  const finest = finestFor(Math.min(vertexCount * largest, 2 * total));
  if (quantum.exponent >= finest) return { quantum, faithful: true };
  const narrow = powerOfTen(
    Math.max(finestFor(2 * vertexCount * largest), Math.ceil(Math.log10(largest / (2 ** 32 - 1)))),
  );
  const isFine = narrow.size <= FINE * (await geometricMean(edges));
  return { quantum: isFine ? narrow : powerOfTen(finest), faithful: false };
}

/** Of the weights above 0. A few huge ones, such as those of closed roads, hardly move it. */
async function geometricMean(edges: EdgeStore): Promise<number> {
  let [logarithms, count] = [0, 0];
  for (const weights of edges.weights()) {
    for (let edge = 0; edge < weights.length; edge++) {
      if (weights[edge] === 0) continue;
      logarithms += Math.log(weights[edge]);
      count++;
    }
    await nextTurn();
  }
  return Math.exp(logarithms / count);
}

function isKept(weight: number, { size }: Quantum): boolean {
  return Math.abs(Math.round(weight / size) * size - weight) <= TOLERANCE * weight;
}
