/** Runs the built program, as a user would. */
import { spawnSync } from 'node:child_process';
import type { SpawnSyncOptions, SpawnSyncReturns } from 'node:child_process';
import { join } from 'node:path';
import { ROOT } from './files.js';
import type { Folder } from './files.js';

export const PROGRAM = join(ROOT, 'dist/eic.cjs');
export const TOWN = join(ROOT, 'test-data/town.gr');

type Finished = SpawnSyncReturns<string>;

function run(
  folder: Folder,
  command: string,
  args: readonly string[],
  { env, ...options }: SpawnSyncOptions = {},
): Finished {
  const environment = { ...process.env, TMPDIR: folder.root, ...env };
  const defaults = { cwd: folder.root, encoding: 'utf8', timeout: 100_000, maxBuffer: 1 << 28 } as const;
  return spawnSync(command, args, { ...defaults, env: environment, ...options }) as Finished;
}

export function eic(folder: Folder, args: readonly string[], options?: SpawnSyncOptions): Finished {
  return run(folder, process.execPath, [PROGRAM, ...args], options);
}

/** Runs a pipeline in which `eic` is the built program, and which fails if any part does. */
export function shell(folder: Folder, script: string): Finished {
  const env = { NODE: process.execPath, PROGRAM, TOWN };
  return run(folder, 'bash', ['-o', 'pipefail', '-c', `eic() { "$NODE" "$PROGRAM" "$@"; }; ${script}`], {
    env,
  });
}

/** The distance of each id in TSV rows, with null for unreachable. */
export function distancesOf(tsv: string): Map<string, number | null> {
  const rows = tsv
    .split('\n')
    .slice(1, -1)
    .map((row) => row.split('\t'));
  return new Map(rows.map(([id, distance]) => [id, distance === 'inf' ? null : Number(distance)]));
}
