/** What can be benchmarked: the algorithms, and Δ-stepping set up as the paper ran Graph500's. */
import type { Algorithm } from '../solve/algorithms.js';

export type Contender = Algorithm | 'graph500';

export const DEFAULT_CONTENDERS: readonly Contender[] = [
  'eic',
  'eic-paper',
  'delta',
  'graph500',
  'delta-star',
  'rho',
  'bellman-ford',
];

export const CONTENDERS: readonly Contender[] = /* @__PURE__ */ DEFAULT_CONTENDERS.concat('dijkstra');

export function isEic(contender: Contender): boolean {
  return contender === 'eic' || contender === 'eic-paper';
}
