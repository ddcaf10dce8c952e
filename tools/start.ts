/** `npm start`: runs the given `eic` command, or without one converts the sample road graph and solves it. */
import { spawnSync } from 'node:child_process';
import { mkdtempSync, rmSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join, resolve } from 'node:path';

function eic(args: string[], cwd?: string): number {
  return (
    spawnSync(process.execPath, [resolve('dist/eic.cjs'), ...args], { stdio: 'inherit', cwd }).status ?? 1
  );
}

function show(...args: string[]): number {
  console.error(`\n$ eic ${args.join(' ')}`);
  return eic(args);
}

function demonstrate(): number {
  const folder = mkdtempSync(join(tmpdir(), 'eic-'));
  const graph = join(folder, 'town.eicg');
  try {
    return show('convert', 'test-data/town.gr', graph) || show('solve', graph, '--source', '1', '--verify');
  } finally {
    rmSync(folder, { recursive: true });
  }
}

const args = process.argv.slice(2);
// npm runs scripts in the package's folder, and the user's paths are relative to their own.
process.exitCode = args.length > 0 ? eic(args, process.env.INIT_CWD) : demonstrate();
