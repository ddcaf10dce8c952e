import { readFileSync, symlinkSync } from 'node:fs';
import { gzipSync } from 'node:zlib';
import { expect, test } from 'vitest';
import { TOWN, eic, scratchFolder, shell } from '@eic/testing';

const scratch = scratchFolder();
const TABLE = 'from,to\nx,y\n';
const isEicg = (path) => readFileSync(path, 'latin1').startsWith('\x89EICG');

test('eic convert *.csv in a folder of two files keeps the second, unless forced', () => {
  const folder = scratch.fresh();
  folder.write('a.csv', 'from,to\na,b\n');
  const second = folder.write('b.csv', TABLE);
  expect(shell(folder, 'eic convert *.csv')).toMatchObject({
    status: 2,
    stderr: expect.stringMatching(/^eic: b\.csv: .*\n.*--force/),
  });
  expect(readFileSync(second, 'utf8')).toBe(TABLE);
  expect(shell(folder, 'eic convert *.csv --force').status).toBe(0);
  expect(isEicg(second)).toBe(true);
  // It holds no text graph any more.
  expect(shell(folder, 'eic convert *.csv').status).toBe(0);
});

test.each([
  ['B.GR.gz', gzipSync('p sp 2 0\n')],
  ['b.txt', Buffer.from('\ufeff東\t丁\n', 'utf16le')],
  ['out.moreno', '% sym\n1 2\n'],
  ['b.wsg', Buffer.from([0, 1, 2])],
  ['cut.csv.gz', gzipSync(TABLE).subarray(0, 20)],
])('%s is kept', (name, content) => {
  const path = scratch.write(name, content);
  expect(eic(scratch, ['convert', TOWN, name]).status).toBe(2);
  expect(readFileSync(path)).toEqual(Buffer.from(content));
});

test.each([
  ['empty.csv', ''],
  ['text.eicg', TABLE],
  ['binary.dat', Buffer.from([0, 1, 2])],
])('%s is replaced', (name, content) => {
  expect(eic(scratch, ['convert', TOWN, scratch.write(name, content)]).status).toBe(0);
  expect(isEicg(scratch.path(name))).toBe(true);
});

test('generate keeps a text graph behind a link, unless forced', () => {
  const table = scratch.write('linked.csv', TABLE);
  symlinkSync(table, scratch.path('link.eicg'));
  expect(shell(scratch, 'eic generate road link.eicg --scale 4').status).toBe(2);
  expect(readFileSync(table, 'utf8')).toBe(TABLE);
  expect(shell(scratch, 'eic generate road link.eicg --scale 4 --force').status).toBe(0);
  expect(isEicg(table)).toBe(true);
});
