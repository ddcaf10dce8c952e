import { spawnSync } from 'node:child_process';
import { join } from 'node:path';
import { ROOT } from '@eic/testing';

export const PROGRAM = join(ROOT, 'dist/eic.cjs');
export const TOWN = join(ROOT, 'test-data/town.gr');

function run(folder, command, args, { env, ...options } = {}) {
  // Node reads extra certificates at start-up, which the program has no use for.
  const environment = { ...process.env, NODE_EXTRA_CA_CERTS: undefined, TMPDIR: folder.root, ...env };
  return spawnSync(command, args, {
    cwd: folder.root,
    encoding: 'utf8',
    timeout: 100_000,
    maxBuffer: 1 << 28,
    env: environment,
    ...options,
  });
}

/** Runs the built program in a folder. */
export function eic(folder, args, options) {
  return run(folder, process.execPath, [PROGRAM, ...args], options);
}

/** Runs a pipeline in which `eic` is the built program, and which fails if any part does. */
export function shell(folder, script) {
  const env = { NODE: process.execPath, PROGRAM, TOWN };
  return run(folder, 'bash', ['-o', 'pipefail', '-c', `eic() { "$NODE" "$PROGRAM" "$@"; }; ${script}`], {
    env,
  });
}

/** The distance of each id in TSV rows, with null for unreachable. */
export function distancesOf(tsv) {
  const rows = tsv
    .split('\n')
    .slice(1, -1)
    .map((row) => row.split('\t'));
  return new Map(rows.map(([id, distance]) => [id, distance === 'inf' ? null : Number(distance)]));
}
