import { describe, expect, test } from 'vitest';
import { TOWN, eic, shell } from '@eic/testing';
import { CHAIN, OLD, contentOf, expectUntouched, scratch, soundOutput, strikeEach } from './faults.js';

const CONVERT = ['convert', TOWN, 'out'];
const SOLVE = ['solve', TOWN, '-o', 'out'];

describe('a signal in each phase', () => {
  test.each([
    ['SIGINT', '0', CONVERT],
    ['SIGTERM', '0', SOLVE],
    ['SIGKILL', '1', CONVERT],
  ] as const)('%s with EIC_NATIVE=%s leaves the old output or all of the new', (effect, EIC_NATIVE, args) => {
    const whole = soundOutput(args);
    // A phase reads the clock twice.
    const runs = strikeEach(args, { call: 'clock', effect, step: 2 }, { EIC_NATIVE });
    expect(runs.filter((run) => run.output === OLD).length).toBeGreaterThan(6);
    for (const { output, signal, folder } of runs) {
      if (output === OLD) expect(signal).toBe(effect);
      else expect(output).toBe(whole);
      // Only Linux has drafts without a name.
      if (effect !== 'SIGKILL' || process.platform === 'linux') expect(folder.list()).toEqual(['out']);
    }
  });
});

test.each([
  ['fsync', '0', CONVERT],
  ['rename', '1', CONVERT],
  ['unlink', '0', ['info', TOWN]],
] as const)('the next run sweeps what SIGKILL at %s leaves with EIC_NATIVE=%s', (call, EIC_NATIVE, args) => {
  const [{ folder, output }] = strikeEach([...args], { call, effect: 'SIGKILL' }, { EIC_NATIVE });
  expect(output).toBe(OLD);
  expect(folder.list()).toHaveLength(2);
  expect(eic(folder, args, { env: { EIC_NATIVE } }).status).toBe(0);
  expect(folder.list()).toEqual(['out']);
});

test.each(['convert ../pipe out', 'convert $TOWN ../pipe', 'matrix $CHAIN 1<> ../pipe'])(
  'SIGTERM ends a wait for the other end of a named pipe: %s',
  (command) => {
    const folder = scratch.fresh().fresh();
    folder.write('out', OLD);
    const { status } = shell(
      folder,
      `CHAIN=${CHAIN}; mkfifo ../pipe; timeout -k 20 0.7 "$NODE" "$PROGRAM" ${command}`,
    );
    // It would be 137 had it taken SIGKILL.
    expect(status).toBe(124);
    expectUntouched(folder);
  },
);

test.each(['0', '1'])('of two converts to one name the last to finish wins, with EIC_NATIVE=%s', (native) => {
  const folder = scratch.fresh();
  // The first has its draft open while it waits for its vertices, and the second runs meanwhile.
  const run = shell(
    folder,
    `set -e; export EIC_NATIVE=${native}; echo 1 2 3 > g.e; mkfifo g.v
     eic convert g.e out & exec 3> g.v
     eic convert $TOWN out; eic info out --json > second; printf '1\\n2\\n' >&3; exec 3>&-; wait $!
     eic path out 1 2`,
  );
  expect(run.stdout).toBe('vertex\tdistance\n1\t0\n2\t3\n');
  expect(JSON.parse(contentOf(folder, 'second')).vertices).toBeGreaterThan(2);
  expect(folder.list()).toEqual(['g.e', 'g.v', 'out', 'second']);
});

test('a solver keeps its answers when a convert replaces the file that it has mapped', () => {
  // The solver opens its output after mapping, and stalls there once the pipe is full.
  const run = shell(
    scratch.fresh(),
    `set -e; eic convert ${CHAIN} g.eicg; eic matrix g.eicg -o before; mkfifo rows
     eic matrix g.eicg -o rows & exec 3< rows
     echo 1 2 3 | eic convert - g.eicg; cmp before - <&3; wait $!; wc -c < before`,
  );
  expect(run.status).toBe(0);
  expect(Number(run.stdout)).toBeGreaterThan(1 << 17);
});
