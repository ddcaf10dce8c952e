import { readFileSync } from 'node:fs';
import { beforeAll, expect, test } from 'vitest';
import { convertFile } from '@eic/eic/internal';
import { shell } from '@eic/testing';
import { contentOf, expectRefusal, scratch } from './faults.js';

const folder = scratch.fresh();
const snapshot = (): string[][] => folder.list().map((name) => [name, contentOf(folder, name)]);

beforeAll(() => {
  shell(
    folder,
    'echo 1 2 3 > g; ln -s g soft; ln g hard; eic convert g g.eicg; echo 1 2 > pairs; echo 1 > ids; cp g x.e; seq 2 > x.v',
  );
});

test.each([
  'convert g g',
  'convert g soft',
  'convert soft ./hard',
  'convert - g < g',
  'convert g - >> g',
  'convert g new --stats g',
  'convert x.e x.v --force',
  'export g.eicg g.eicg',
  'info g --stats soft',
  'solve g.eicg -o g.eicg',
  'solve g.eicg -o /dev/fd/3 3<> g.eicg',
  'solve g --sources ids -o ids',
  'path g --pairs pairs -o pairs',
  'matrix g --targets ids --stats ids',
  'explain g --report g',
  'bench g.eicg g --random-sources 1 --algorithm eic -q --report g',
])('an output that is an input is refused: %s', (command) => {
  const before = snapshot();
  expectRefusal(shell(folder, `eic ${command}`), /it is an input, and .* would overwrite it/, 2);
  expect(snapshot()).toEqual(before);
});

test.each([
  'convert g new --stats ./new',
  'generate road ids --scale 4 --stats ids',
  'solve g --stats ids >> ids',
  'explain g --report new --stats new',
])('two outputs in one file are refused: %s', (command) => {
  const before = snapshot();
  expectRefusal(shell(folder, `eic ${command}`), /are the same file/, 2);
  expect(snapshot()).toEqual(before);
});

test.each([
  ['convert g new --stats nowhere/stats', /nowhere.stats: cannot write it: no such file/],
  ['solve g -o ids --stats .', /cannot write it: .*directory/],
  ['explain g --stats new --report nowhere/page', /nowhere.page: cannot write it/],
])('a late output that cannot be written fails before any other is: %s', (command, message) => {
  const before = snapshot();
  expectRefusal(shell(folder, `eic ${command}`), message, 1);
  expect(snapshot()).toEqual(before);
});

test('outputs may share a device or a descriptor', () => {
  const script =
    'eic solve $TOWN -o /dev/null --stats /dev/null && eic path $TOWN 1 2 --stats - > both && cat both';
  expect(shell(scratch.fresh(), script).stdout).toMatch(/^vertex\tdistance\n[^]*"vertices"/);
});

test('the library refuses to convert a file onto itself', async () => {
  await expect(convertFile(folder.path('g'), folder.path('soft'))).rejects.toMatchObject({
    code: 'BAD_USAGE',
  });
  expect(readFileSync(folder.path('g'), 'utf8')).toBe('1 2 3\n');
});
