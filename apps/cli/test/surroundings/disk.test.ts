import { spawnSync } from 'node:child_process';
import { chmodSync, lstatSync, statSync } from 'node:fs';
import { beforeAll, describe, expect, test } from 'vitest';
import { TOWN, eic, shell } from '@eic/testing';
import {
  OLD,
  contentOf,
  expectRefusal,
  expectUntouched,
  scratch,
  soundOutput,
  strikeEach,
} from './faults.js';

const GRAPH = scratch.path('town.eicg');
const CONVERT = ['convert', TOWN, 'out'];
/** Enough to spill both edges and arcs, and in so few partitions that every write can have its own run. */
const REPEATS = scratch.write('repeats.txt', '1 2 3\n'.repeat(45_000));
const SPILL = ['convert', REPEATS, 'out', '--memory', '1M'];
const WIDE = scratch.write('wide.gr', 'p sp 9000 1\na 1 2 1\n');
const SOLVE = ['solve', GRAPH, '-s', '1', '-s', '2', '-o', 'out'];
const NAMED_DRAFTS = { EIC_NATIVE: '0' };

beforeAll(() => void eic(scratch, ['convert', TOWN, GRAPH]));

describe('a call that fails leaves the old output, and nothing else', () => {
  test.each([
    ['write', 'convert', CONVERT, NAMED_DRAFTS],
    ['write', 'convert that spills', SPILL, {}],
    ['write', 'solve', SOLVE, {}],

    ['rename', 'convert', CONVERT, {}],
    ['rename', 'solve', SOLVE, NAMED_DRAFTS],
  ] as const)('each %s in %s', (call, _, args, env) => {
    for (const run of strikeEach([...args], { call }, env)) {
      expectRefusal(run, /(out|temporary file in .*): cannot write it: i\/o error/);
      expectUntouched(run.folder);
    }
  });

  test("the file's fsync, but not the folder's, which comes when the new file is in place", () => {
    const [file, folder, ...others] = strikeEach([...CONVERT], { call: 'fsync' });
    expectRefusal(file, /out: cannot write it: i\/o error/);
    expectUntouched(file.folder);
    expect(folder).toMatchObject({ status: 0, output: soundOutput([...CONVERT]) });
    expect(others).toEqual([]);
  });

  test('writes of workers that spill', () => {
    const runs = strikeEach([...SPILL, '--threads', '2'], { call: 'write', step: 8 });
    expect(runs[1].stderr).toContain('a temporary file');
    for (const run of runs) {
      expectRefusal(run, /cannot write it: i\/o error/);
      expectUntouched(run.folder);
    }
  });

  test.each([
    ['convert', SPILL, {}],
    ['solve', SOLVE, NAMED_DRAFTS],
  ])('only the close of the output matters in %s', (_, args, env) => {
    const runs = strikeEach(args, { call: 'close' }, env);
    const failed = runs.filter((run) => run.status !== 0);
    expect(failed).toHaveLength(1);
    expectRefusal(failed[0], /out: cannot write it: i\/o error/);
    expectUntouched(failed[0].folder);
    const whole = soundOutput(args);
    for (const run of runs.filter((run) => run.status === 0)) expect(run.output).toBe(whole);
  });
});

describe.skipIf(process.platform !== 'linux')('a disk that takes no more', () => {
  test.each([
    'eic convert $TOWN /dev/full',
    'eic solve -q $TOWN > /dev/full',
    'eic solve --help > /dev/full',
  ])('%s', (script) => {
    expectRefusal(shell(scratch, script), /cannot write it: no space left/);
  });

  test('a last write that standard output takes only in part is an error', () => {
    expectRefusal(
      shell(scratch.fresh(), `eic convert -q ${WIDE} g; ulimit -f 1; eic solve -q g > rows`),
      /standard output: .*too large/,
    );
  });

  // The mount lives in a namespace of its own, and ends with the test.
  const canMount = spawnSync('unshare', ['-rm', 'mount', '-t', 'tmpfs', 'none', scratch.root]).status === 0;
  test.for([
    ['full', '', WIDE, 'out.eicg', /out\.eicg: cannot write it: no space left/],
    ['full, with named drafts', 'EIC_NATIVE=0', WIDE, 'out.eicg', /no space left/],
    [
      'full of spilled edges',
      'TMPDIR=.',
      REPEATS,
      '/dev/null --memory 1M',
      /temporary file in \.: .*no space left/,
    ],
    ['read-only', 'mount -o remount,ro "$PWD";', TOWN, 'out.eicg', /read-only file system/],
  ] as const)('a real one: %s', ([, before, input, output, cause], { skip }) => {
    skip(!canMount, 'a tmpfs cannot be mounted here');
    const run = shell(
      scratch.fresh(),
      `mkdir disk; unshare -rm bash -c '
        mount -t tmpfs -o size=32k none disk; cd disk; echo old > out.eicg
        ${before} "$NODE" "$PROGRAM" convert -q ${input} ${output}; code=$?; ls -A; cat out.eicg; exit $code'`,
    );
    expectRefusal(run, cause);
    expect(run.stdout).toBe('out.eicg\nold\n');
  });

  test('a folder without the right to write', ({ skip }) => {
    // Root may write anywhere, unless it gives that up.
    const plainly = process.getuid?.() === 0 ? 'setpriv --bounding-set -dac_override' : '';
    const folder = scratch.fresh();
    folder.write('out', OLD);
    skip(shell(folder, `${plainly} true`).status !== 0, 'root cannot give up its rights here');
    chmodSync(folder.root, 0o555);
    const run = shell(folder, `${plainly} "$NODE" "$PROGRAM" convert $TOWN out`);
    chmodSync(folder.root, 0o755);
    expectRefusal(run, /out: cannot write it: permission denied/);
    expectUntouched(folder);
  });
});

test('an output keeps its mode, and a link stays one even before its file exists', () => {
  const folder = scratch.fresh();
  const script = 'ln -s out link; eic convert $TOWN link; chmod 660 out; umask 077; eic convert $TOWN link';
  expect(shell(folder, script).status).toBe(0);
  expect(lstatSync(folder.path('link')).isSymbolicLink()).toBe(true);
  expect(statSync(folder.path('out')).mode & 0o777).toBe(0o660);
  expect(contentOf(folder)).toBe(contentOf(scratch, 'town.eicg'));
});
