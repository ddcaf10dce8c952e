/** Converting 100 million edges under `--memory 256M`. */
import { createHash } from 'node:crypto';
import { createReadStream, mkdtempSync, readFileSync, readdirSync, rmSync } from 'node:fs';
import { pipeline } from 'node:stream/promises';
import type { Bench } from '../context.js';
import { formatFigure, grouped, table } from '../figures.js';

const BUDGET = 256 * 2 ** 20;
const EDGE_FACTOR = 24;

export async function budgetSuite(bench: Bench): Promise<void> {
  const scale = bench.scale(22);
  const input = await bench.generated('kron', scale, 'int255', 'wel', EDGE_FACTOR);
  const [output, stats] = [bench.path('out.eicg'), bench.path('stats.json')];
  const temporary = mkdtempSync(bench.path('temporary-'));
  const columns = [
    'Budget',
    'Seconds',
    'Private MB',
    'Budget + 200 MB + 48 B a vertex',
    'SHA-256',
    'Files left',
  ];
  const row = table(`Converting an edge list of ${grouped(EDGE_FACTOR * 2 ** scale)} edges`, columns);
  for (const budget of [['--memory', `${BUDGET}`], []]) {
    const run = await bench.eic(
      ['convert', input, output, '--stats', stats, '--temp-dir', temporary, ...budget],
      true,
    );
    const { vertices } = JSON.parse(readFileSync(stats, 'utf8')) as { vertices: number };
    const hash = createHash('sha256');
    await pipeline(createReadStream(output), hash);
    row(
      budget.length > 0 ? '256M' : 'default',
      formatFigure(run.ms / 1000),
      formatFigure(run.privateBytes / 1e6),
      budget.length > 0 ? formatFigure((BUDGET + 48 * vertices) / 1e6 + 200) : '',
      hash.digest('hex').slice(0, 12),
      `${readdirSync(temporary).length}`,
    );
  }
  rmSync(temporary, { recursive: true });
}
