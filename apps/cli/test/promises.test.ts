/** What programs rely on. An entry is added to the list when it is released, and never taken out or changed. */
import { copyFileSync, readFileSync } from 'node:fs';
import { createRequire } from 'node:module';
import { join } from 'node:path';
import { beforeAll, expect, test } from 'vitest';
import { ROOT, TOWN, eic, scratchFolder } from '@eic/testing';
import { columnsOf, declaredNames, keysOf } from './surface.js';

const folder = scratchFolder();
const released = JSON.parse(readFileSync(join(ROOT, 'test-data/released.json'), 'utf8'));
const declared = declaredNames(join(ROOT, 'dist/library.d.cts'));

/** The released names that are gone. */
const missing = (names, found = []) => names.split(' ').filter((name) => !found.includes(name));

function run(line) {
  const { status, stdout, stderr } = eic(folder, line.split(' '));
  expect(status, stderr).toBe(0);
  return stdout;
}

beforeAll(() => {
  copyFileSync(TOWN, folder.path('town.gr'));
  folder.write('pairs.txt', '1 9\n2 3\n');
  run('convert town.gr town.eicg');
  for (const name of ['streets.csv', 'places.csv'])
    copyFileSync(join(ROOT, 'test-data', name), folder.path(name));
  run('convert streets.csv streets.eicg --weight minutes --keep street,metres --nodes places.csv');
});

test('the released commands are listed, and each has its stats pinned', () => {
  const commands = Object.keys(released.flags).join(' ');
  const listed = run('--help').split('Commands:')[1].split('\n\n')[0];
  expect(missing(commands, listed.match(/(?<=^ {2})[a-z]+/gm))).toEqual([]);
  expect(
    missing(
      commands,
      Object.keys(released.stats).map((line) => line.split(' ')[0]),
    ),
  ).toEqual([]);
});

test.each(Object.entries(released.flags))(
  'eic %s has its released flags, and shows examples',
  (command, flags) => {
    const help = run(`${command} --help`);
    const found = help.match(/(?<=^ {2})(-\w, )?--[\w-]+/gm).flatMap((names) => names.split(', '));
    expect(missing(flags, found)).toEqual([]);
    expect(help).toMatch(new RegExp(`Examples:\\n.*eic ${command}`));
  },
);

test.each(Object.entries(released.stats))('eic %s has its released stats', (line, keys) => {
  const path = folder.fresh().path('stats.json');
  run(`${line} --stats ${path}`);
  expect(missing(keys, keysOf(JSON.parse(readFileSync(path, 'utf8'))))).toEqual([]);
});

test.each(Object.entries(released.columns))('eic %s has its released columns', (line, columns) => {
  expect(columnsOf(run(line))).toEqual(columns);
});

test.each(Object.entries(released.declarations))("the library's %s has its released parts", (name, parts) => {
  expect(missing(parts, declared[name])).toEqual([]);
});

test('no released set of options has a field that callers must give', () => {
  const names = Object.keys(released.declarations).filter((name) => name.endsWith('Options'));
  expect(names.flatMap((name) => declared[name]).filter((part) => !/^extends:|\?$/.test(part))).toEqual([]);
});

test("the library's objects have their released members", async () => {
  const library = createRequire(import.meta.url)(join(ROOT, 'dist/library.cjs'));
  const membersOf = (value) => [value, Object.getPrototypeOf(value)].flatMap(Object.getOwnPropertyNames);
  const graph = await library.graphFromEdges([[1, 2]]);
  const found = {
    exports: Object.keys(library),
    graph: membersOf(graph),
    result: membersOf(await graph.solve(1)),
    route: Object.keys(await graph.path(1, 2)),
  };
  await graph.close();
  for (const [kind, names] of Object.entries(released.library))
    expect(missing(names, found[kind]), kind).toEqual([]);
});
