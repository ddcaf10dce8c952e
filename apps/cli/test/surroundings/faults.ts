/** Runs of the built program in which one call goes wrong. */
import { existsSync, readFileSync } from 'node:fs';
import { fileURLToPath } from 'node:url';
import { buildSync } from 'esbuild';
import { expect } from 'vitest';
import { eic, scratchFolder } from '@eic/testing';
import type { Folder } from '@eic/testing';
import type { Fault } from './preload.js';

export const OLD = 'the old output\n';

export interface Outcome {
  status: number | null;
  signal: NodeJS.Signals | null;
  stderr: string;
}

export interface Struck extends Outcome {
  /** Where it ran, and kept its temporary files. */
  folder: Folder;
  output: string;
}

export const scratch = scratchFolder();
const PRELOAD = scratch.path('preload.cjs');
buildSync({
  entryPoints: [fileURLToPath(new URL('preload.ts', import.meta.url))],
  outfile: PRELOAD,
  bundle: true,
  platform: 'node',
});

/** Its distance table is larger than a pipe holds. */
export const CHAIN = scratch.write(
  'chain.txt',
  Array.from({ length: 400 }, (_, at) => `${at} ${at + 1} 7\n`).join(''),
);

export function contentOf(folder: Folder, name = 'out'): string {
  return readFileSync(folder.path(name), 'latin1');
}

/** What a command writes to `out` when nothing goes wrong. */
export function soundOutput(args: string[]): string {
  const folder = scratch.fresh();
  expect(eic(folder, args).status).toBe(0);
  return contentOf(folder);
}

/** Strikes the first call, in the next run the second, and so on, until a run makes no more. A `step` skips calls. */
export function strikeEach(
  args: string[],
  { step = 1, ...fault }: Pick<Fault, 'call' | 'effect'> & { step?: number },
  env: NodeJS.ProcessEnv = {},
): Struck[] {
  const runs: Struck[] = [];
  for (let nth = 1; ; nth += step) {
    const folder = scratch.fresh();
    const witness = `${folder.root}.struck`;
    folder.write('out', OLD);
    const { status, signal, stderr } = eic(folder, [...args, '--quiet'], {
      env: {
        ...env,
        NODE_OPTIONS: `--require "${PRELOAD}"`,
        EIC_TEST_FAULT: JSON.stringify({ ...fault, nth, witness }),
      },
    });
    if (!existsSync(witness)) {
      expect({ status, stderr, struck: nth > 1 }).toEqual({ status: 0, stderr: '', struck: true });
      return runs;
    }
    runs.push({ status, signal, stderr, folder, output: contentOf(folder) });
  }
}

/** One or two lines that name the cause. */
export function expectRefusal({ status, stderr }: Outcome, cause: RegExp, exitCode = 1): void {
  expect(stderr).toMatch(/^eic: .+\n( {5}\S.+\n)?$/);
  expect(stderr).toMatch(cause);
  expect(status).toBe(exitCode);
}

export function expectUntouched(folder: Folder): void {
  expect(folder.list()).toEqual(['out']);
  expect(contentOf(folder)).toBe(OLD);
}
