/** Runs the built program under each MPI's own launcher. */
import { spawn, spawnSync } from 'node:child_process';
import { expect } from 'vitest';
import type { TestContext } from 'vitest';
import { PROGRAM, eic } from '@eic/testing';
import type { Folder } from '@eic/testing';

export interface Launcher {
  program: string;
  flags: string[];
}

export const MPICH: Launcher = { program: 'mpiexec.mpich', flags: [] };
export const OPEN_MPI: Launcher = {
  program: 'mpiexec.openmpi',
  flags: ['--allow-run-as-root', '--oversubscribe'],
};
export const LAUNCHERS = [MPICH, OPEN_MPI];

/** Only turns a hang into a failure. */
const HANG_SECONDS = 60;

export interface Ended {
  status: number | null;
  stdout: string;
  stderr: string;
  /** The first lines of eic's errors, without what the launcher adds. */
  messages: string[];
}

export function need({ skip }: TestContext, { program }: Launcher): void {
  if (!spawnSync('sh', ['-c', `command -v ${program}`]).status) return;
  if (process.env.EIC_REQUIRE_MPI === '1')
    throw new Error(`${program} is missing, and EIC_REQUIRE_MPI is set`);
  skipAloud(skip, `${program} is not installed`);
}

/** The default reporter only counts skipped tests. */
export function skipAloud(skip: TestContext['skip'], why: string): void {
  process.stderr.write(`Skipping an MPI test: ${why}.\n`);
  skip(why);
}

/** The launcher's arguments for some ranks of `eic solve --mpi`. `wrapper` is a command that runs each. */
export function ranks(count: number, line: string, wrapper: string[] = []): string[] {
  return ['-n', `${count}`, ...wrapper, process.execPath, PROGRAM, 'solve', '--mpi', ...line.split(' ')];
}

export function launch(
  folder: Folder,
  { program, flags }: Launcher,
  args: string[],
  wrapper: string[] = [],
): Promise<Ended> {
  const child = spawn('timeout', ['-k', '5', `${HANG_SECONDS}`, ...wrapper, program, ...flags, ...args], {
    cwd: folder.root,
    // Two Open MPI jobs that share a temporary folder race to make and remove their session's.
    env: { ...process.env, TMPDIR: folder.fresh().root },
    stdio: ['ignore', 'pipe', 'pipe'],
  });
  const output = { stdout: '', stderr: '' };
  for (const name of ['stdout', 'stderr'] as const)
    child[name].setEncoding('utf8').on('data', (text: string) => (output[name] += text));
  return new Promise((resolve, reject) => {
    child.on('error', reject).on('close', (status) => {
      if (status === 124 || status === null) reject(new Error(`${program} hung:\n${output.stderr}`));
      else resolve({ status, ...output, messages: output.stderr.match(/^eic: .*/gm) ?? [] });
    });
  });
}

/** The output of one process, which must succeed. */
export function alone(folder: Folder, line: string): string {
  const { status, stdout, stderr } = eic(folder, [...line.split(' '), '-q']);
  expect({ status, stderr }).toEqual({ status: 0, stderr: '' });
  return stdout;
}

/** Distances print in a form that reads back exactly, so equal text is equal bits. Parents may differ on a tie. */
export function expectSameDistances(actual: string, expected: string): void {
  const [ours, theirs] = [actual, expected].map((tsv) => tsv.replace(/\t[^\t\n]*$/gm, '').split('\n'));
  expect(ours.length).toBe(theirs.length);
  expect(ours.find((row, index) => row !== theirs[index])).toBeUndefined();
}
