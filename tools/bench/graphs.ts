/** The graphs that eic shares with its peers, each in eic's format and in GAPBS's. */
import { existsSync, statSync } from 'node:fs';
import { basename } from 'node:path';
import type { Bench } from './context.js';

export interface SharedGraph {
  name: string;
  eicg: string;
  /** Its vertex numbers are positions in the `.eicg` file's vertex order. */
  wsg: string;
}

export type Scales = Record<'kron' | 'urand' | 'road', number>;

export const FULL_SCALES: Scales = { kron: 21, urand: 21, road: 22 };

/** All have integer weights, as GAPBS takes no others. */
export async function generatedGraphs(bench: Bench, scales: Scales): Promise<SharedGraph[]> {
  const graphs: SharedGraph[] = [];
  for (const [kind, full] of Object.entries(scales)) {
    const scale = bench.scale(full);
    const eicg = await bench.generated(kind, scale, kind === 'road' ? '' : 'int255');
    graphs.push({ name: `${kind} ${scale}`, eicg, wsg: await exported(bench, eicg) });
  }
  return graphs;
}

/** The `--road` graph, or none, which is then reported. */
export async function realRoads(bench: Bench): Promise<SharedGraph[]> {
  const { road } = bench.options;
  if (!road || !existsSync(road)) {
    console.log('\nThe real road graph is missing: give it with --road.');
    return [];
  }
  return [await sharedCopyOf(bench, road)];
}

export async function sharedCopyOf(bench: Bench, source: string): Promise<SharedGraph> {
  // Another file of the same name must not find this one's copies.
  const { size, mtimeMs } = statSync(source);
  const copy = `${basename(source)}-${size}-${Math.round(mtimeMs)}.eicg`;
  const eicg = await bench.file(copy, (path) => bench.eic(['convert', source, path]));
  return { name: basename(source), eicg, wsg: await exported(bench, eicg) };
}

function exported(bench: Bench, eicg: string): Promise<string> {
  return bench.file(`${basename(eicg, '.eicg')}.wsg`, (path) =>
    bench.eic(['export', eicg, path, '--format', 'gap']),
  );
}
