import { defaultDelta, defaultRho } from '@eic/baselines';
import { heaviestWeight } from '@eic/graph';
import type { Network } from '@eic/graph';
import type { Method } from '../solve/algorithms.js';
import type { Contender } from './contenders.js';

/** The given parameters that this contender takes, with the baselines' defaults spelled out for the tables. */
export function methodOf(algorithm: Contender, given: Method, network: Network): Method {
  const { alpha, beta, stepping, pull, delta, lightHeavy, rho } = given;
  const switches = { stepping, pull, delta: stepping === false ? delta : undefined };
  switch (algorithm) {
    case 'eic':
      return { algorithm, ...switches };
    case 'eic-paper':
      return { algorithm, alpha, beta, ...switches };
    case 'delta':
      return { algorithm, delta: delta ?? defaultDelta(network), lightHeavy };
    case 'graph500':
      return { algorithm: 'delta', delta: heaviestWeight(network) / 10 || 1, lightHeavy: true };
    case 'delta-star':
      return { algorithm, delta: delta ?? defaultDelta(network) };
    case 'rho':
      return { algorithm, rho: rho ?? defaultRho(network) };
    default:
      return { algorithm };
  }
}
