/** A graph's weights are plain numbers. This finds their unit where it can, and writes them for people. */
import type { Graph } from 'eic/browser';
import type { Ends } from './streets.js';

const UNITS = ['seconds', 'minutes', 'metres'] as const;
export type Unit = (typeof UNITS)[number] | undefined;

export function hasNumbers(graph: Graph, edgeColumn: string): boolean {
  return graph
    .columns()
    .some(({ name, of, type }) => name === edgeColumn && of === 'edge' && type !== 'text');
}

/** The weights are in seconds if a stored column `seconds` adds up to them, and so on. */
export async function findUnit(graph: Graph, sample: Ends[], signal: AbortSignal): Promise<Unit> {
  for (const unit of UNITS.filter((name) => hasNumbers(graph, name))) {
    const routes = await graph.paths(sample, { sum: [unit], distancesOnly: true, signal });
    const agrees = routes.every(
      (route) =>
        !route || Math.abs(Number(route.columns?.[unit][0]) - route.distance) <= route.distance / 100,
    );
    if (agrees) return unit;
  }
  return undefined;
}

export function exactly(value: number): string {
  return value.toLocaleString('en', { maximumFractionDigits: 20 });
}

export function roughly(value: number, unit: Unit): string {
  if (unit === 'minutes') return roughly(value * 60, 'seconds');
  if (unit === 'metres')
    return value < 1000 ? `${Math.round(value)} m` : `${exactly(+(value / 1000).toFixed(1))} km`;
  if (unit === undefined) return exactly(+value.toPrecision(12));
  if (value < 10) return `${+value.toPrecision(2)} s`;
  const seconds = Math.round(value);
  const [hours, minutes] = [Math.floor(seconds / 3600), Math.floor(seconds / 60) % 60];
  return [hours && `${hours} h`, minutes && `${minutes} min`, seconds % 60 && `${seconds % 60} s`]
    .filter(Boolean)
    .join(' ');
}

/** The largest round number that is no more than `value`. */
export function roundDown(value: number, unit: Unit): number {
  if (unit === 'seconds' && value >= 60) return 60 * roundDown(value / 60, 'minutes');
  const power = 10 ** Math.floor(Math.log10(value));
  return power * ([5, 3, 2].find((digit) => digit * power <= value) ?? 1);
}
