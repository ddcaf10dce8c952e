/** Converting 100 million edges under `--memory 256M`. */
import { createHash } from 'node:crypto';
import { createReadStream, mkdtempSync, readFileSync, readdirSync, rmSync } from 'node:fs';
import { pipeline } from 'node:stream/promises';
import type { Bench } from '../context.js';
import { formatFigure, grouped, table } from '../figures.js';

const EDGE_FACTOR = 24;

interface Conversion {
  name: string;
  /** The input, and any options. */
  args: string[];
  /** Default: no budget. */
  mebibytes?: number;
}

export async function budgetSuite(bench: Bench): Promise<void> {
  const scale = bench.scale(22);
  const args = [await bench.generated('kron', scale, 'int255', 'wel', EDGE_FACTOR)];
  await measureBudget(bench, `Converting an edge list of ${grouped(EDGE_FACTOR * 2 ** scale)} edges`, [
    { name: 'Edge list', args, mebibytes: 256 },
    { name: 'Edge list', args },
  ]);
}

export async function measureBudget(
  bench: Bench,
  title: string,
  conversions: readonly Conversion[],
): Promise<void> {
  const [output, stats] = [bench.path('out.eicg'), bench.path('stats.json')];
  const temporary = mkdtempSync(bench.path('temporary-'));
  const row = table(title, [
    'Input',
    'Budget',
    'Seconds',
    'Private MB',
    'Budget + 200 MB + 48 B a vertex',
    'SHA-256',
    'Files left',
  ]);
  for (const { name, args, mebibytes } of conversions) {
    const budget = mebibytes ? ['--memory', `${mebibytes}M`] : [];
    const run = await bench.eic(
      ['convert', ...args, output, '--stats', stats, '--temp-dir', temporary, ...budget],
      true,
    );
    const { vertices } = JSON.parse(readFileSync(stats, 'utf8')) as { vertices: number };
    const hash = createHash('sha256');
    await pipeline(createReadStream(output), hash);
    row(
      name,
      budget[1] ?? 'default',
      formatFigure(run.ms / 1000),
      formatFigure(run.privateBytes / 1e6),
      mebibytes ? formatFigure((mebibytes * 2 ** 20 + 48 * vertices) / 1e6 + 200) : '',
      hash.digest('hex').slice(0, 12),
      `${readdirSync(temporary).length}`,
    );
  }
  rmSync(temporary, { recursive: true });
}
