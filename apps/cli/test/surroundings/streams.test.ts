import { spawnSync } from 'node:child_process';
import { describe, expect, test } from 'vitest';
import { PROGRAM, shell } from '@eic/testing';
import { CHAIN, expectRefusal, scratch } from './faults.js';

const EDGES = '1 2 3\n';
const GRAPH = scratch.write('g', EDGES);
const ROUTE = 'vertex\tdistance\n1\t0\n2\t3\n';

test.each([
  '/dev/stdout >> log',
  '/dev/stderr 2>> log',
  '/dev/fd/1 >> log',
  '/dev/fd/3 3>> log',
  'link >> log',
])('a descriptor is written where it stands: -o %s', (output) => {
  const script = `echo old > log; ln -s /dev/stdout link; eic path ${GRAPH} 1 2 -q -o ${output}; cat log`;
  expect(shell(scratch.fresh(), script).stdout).toBe(`old\n${ROUTE}`);
});

test.each([
  'mkfifo a b; cat ../g > a & eic convert a b & eic path b 1 2',
  'eic path <(eic convert <(cat ../g) /dev/stdout) 1 2 -o >(cat)',
  'cat ../g | eic convert /dev/stdin >(eic path /dev/fd/0 1 2)',
])('pipes carry input and output: %s', (script) => {
  expect(shell(scratch.fresh(), script).stdout).toBe(ROUTE);
});

test('the sockets that Node gives a child for pipes can be named', () => {
  const { output } = spawnSync(
    process.execPath,
    [PROGRAM, 'path', '/dev/stdin', '1', '2', '-o', '/dev/fd/3'],
    {
      input: EDGES,
      stdio: ['pipe', 'ignore', 'ignore', 'pipe'],
      encoding: 'utf8',
      timeout: 60_000,
    },
  );
  expect(output[3]).toBe(ROUTE);
});

test('a reader that leaves early ends the program silently, with searches still waiting', () => {
  const run = shell(
    scratch.fresh(),
    `eic matrix ${CHAIN} -q -o >(head -c 1) && eic matrix ${CHAIN} -q | head -c 1`,
  );
  expect(run).toMatchObject({ status: 0, stderr: '' });
});

describe.skipIf(process.platform !== 'linux')('on Linux', () => {
  test.each([5, 7, 99])('descriptor %i, which was never opened for eic, is refused', (descriptor) => {
    expectRefusal(shell(scratch, `eic path g 1 2 -q -o /dev/fd/${descriptor}`), /\/dev\/fd\/\d+: /);
  });

  test.for([
    'convert ../g -',
    'convert ../g /dev/tty',
    'solve ../g -s 1 --format npy -o /dev/stderr',
    'matrix ../g --format npy',
    'export ../g /dev/fd/1 --format gap',
    'solve ../g -s 1 -o screen.gz',
  ])('binary data is kept from a terminal: %s', (command, { skip }) => {
    skip(spawnSync('script', ['--version']).status !== 0, 'there is no "script" to make a terminal');
    const script = `ln -s /dev/tty screen.gz; script -qec '"$NODE" "$PROGRAM" ${command} -q' /dev/null`;
    const { status, stdout } = shell(scratch.fresh(), script);
    expect(stdout).toMatch(/^eic: .*it is a terminal.*\r\n.*\r\n$/);
    expect(status).toBe(2);
  });
});
