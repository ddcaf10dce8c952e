/** `npm run bench`: a warm search on `kron` against Dijkstra, and on two workers against one. */
import { mkdirSync } from 'node:fs';
import { generate } from '@eic/api';
import { interleave, ratio, spread, table } from './figures.js';
import { largeSources, warmSearch, withSession } from './searches.js';

const ROUNDS = 9;
const path = 'bench-data/kron-20.eicg';

mkdirSync('bench-data', { recursive: true });
await generate({ kind: 'kron', scale: 20, edgeFactor: 16, seed: 1 }, path, { format: 'eicg' });
const { one, two, dijkstra } = await withSession(path, 1, (alone) =>
  withSession(path, 2, async (pair) => {
    const sources = await largeSources(pair, ROUNDS);
    return interleave(ROUNDS, {
      one: await warmSearch(alone, sources),
      two: await warmSearch(pair, sources),
      dijkstra: await warmSearch(alone, sources, { algorithm: 'dijkstra' }),
    });
  }),
);
const row = table('Warm search on kron, scale 20', [
  '2 workers, ms',
  '1 worker, ms',
  'dijkstra, ms',
  '2 against 1',
  'Against dijkstra',
]);
row(spread(two), spread(one), spread(dijkstra), ratio(one, two), ratio(dijkstra, two));
