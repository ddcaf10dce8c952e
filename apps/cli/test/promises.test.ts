/** What programs rely on. Every public name is in the list, and an entry is never taken out or changed. */
import { copyFileSync, readFileSync } from 'node:fs';
import { createRequire } from 'node:module';
import { join } from 'node:path';
import { beforeAll, expect, test } from 'vitest';
import { ROOT, TOWN, eic, scratchFolder } from '@eic/testing';
import { columnsOf, declaredNames, flagsIn, keysOf } from './surface.js';

const folder = scratchFolder();
const released = JSON.parse(readFileSync(join(ROOT, 'test-data/released.json'), 'utf8'));
const DECLARED = {
  declarations: declaredNames(join(ROOT, 'dist/library.d.cts')),
  browserDeclarations: declaredNames(join(ROOT, 'dist/browser/index.d.ts')),
};

/** A name that is gone breaks a promise. One that is unlisted must be added to the list. */
function expectListed(listed, found = [], what = undefined) {
  const names = Array.isArray(listed) ? listed : listed.split(' ');
  const gone = names.filter((name) => !found.includes(name));
  const unlisted = found.filter((name) => !names.includes(name));
  expect({ gone, unlisted }, what).toEqual({ gone: [], unlisted: [] });
}

function run(line) {
  const { status, stdout, stderr } = eic(folder, line.split(' '));
  expect(status, stderr).toBe(0);
  return stdout;
}

beforeAll(() => {
  copyFileSync(TOWN, folder.path('town.gr'));
  folder.write('pairs.txt', '1 9\n2 3\n');
  run('convert town.gr town.eicg');
  folder.write('works.csv', 'from,to,weight\n1,2,closed\n');
  folder.write('spots.csv', 'name,lat,lon\nMill,54.001,3.001\nQuay,54.0015,3.009\n');
  for (const name of ['streets.csv', 'places.csv', 'village.osm'])
    copyFileSync(join(ROOT, 'test-data', name), folder.path(name));
  run('convert streets.csv streets.eicg --weight minutes --keep street,metres --nodes places.csv');
  run('convert village.osm village.eicg');
});

test('the commands are those listed, and each has its stats pinned', () => {
  const commands = Object.keys(released.flags);
  const listed = run('--help').split('Commands:')[1].split('\n\n')[0];
  expectListed([...commands, ...Object.keys(released.helpCommands)], listed.match(/(?<=^ {2})[a-z]+/gm));
  expectListed(
    commands,
    Object.keys(released.stats).map((line) => line.split(' ')[0]),
  );
});

test("the package's entry points are those listed", () => {
  const { bin, exports } = JSON.parse(readFileSync(join(ROOT, 'package.json'), 'utf8'));
  expectListed(released.entryPoints, Object.keys({ ...bin, ...exports }));
});

test.each(Object.entries(released.flags))(
  'eic %s has its released flags, and shows examples',
  (command, flags) => {
    const help = run(`${command} --help`);
    expectListed(flags, flagsIn(help));
    expect(help).toMatch(new RegExp(`Examples:\\n.*eic ${command}`));
  },
);

test.each(Object.entries(released.helpCommands))('eic %s has its released flags', (command, flags) => {
  expectListed(flags, flagsIn(run(`${command} --help`)));
});

test.each(Object.entries(released.stats))('eic %s has its released stats', (line, keys) => {
  const path = folder.fresh().path('stats.json');
  run(`${line} --stats ${path}`);
  const found = keysOf(JSON.parse(readFileSync(path, 'utf8')));
  // Which method the planner chooses is no promise.
  expectListed(
    keys,
    found.map((key) => key.replace(/(?<=^plan\.searches\.).*/, 'METHOD')),
  );
});

test.each(Object.entries(released.columns))('eic %s has its released columns', (line, columns) => {
  expect(columnsOf(run(line))).toEqual(columns);
});

test('a failed run has its released stats', () => {
  const path = folder.fresh().path('stats.ndjson');
  expect(eic(folder, ['solve', 'absent.eicg', '--stats', path]).status).not.toBe(0);
  expectListed(released.statsOfFailure, keysOf(JSON.parse(readFileSync(path, 'utf8'))));
});

test.each(Object.keys(DECLARED))('the %s are those listed, each with its released parts', (kind) => {
  expectListed(Object.keys(released[kind]), Object.keys(DECLARED[kind]));
  for (const [name, parts] of Object.entries(released[kind])) expectListed(parts, DECLARED[kind][name], name);
});

test('no released set of options has a field that callers must give', () => {
  const names = Object.keys(released.declarations).filter((name) => name.endsWith('Options'));
  expect(
    names.flatMap((name) => DECLARED.declarations[name]).filter((part) => !/^extends:|\?$/.test(part)),
  ).toEqual([]);
});

test("the library's objects have their released members", async () => {
  const library = createRequire(import.meta.url)(join(ROOT, 'dist/library.cjs'));
  const membersOf = (value) => [value, Object.getPrototypeOf(value)].flatMap(Object.getOwnPropertyNames);
  const graph = await library.graphFromEdges([[1, 2]]);
  const found = {
    exports: Object.keys(library),
    browserExports: Object.keys(await import(join(ROOT, 'dist/browser/index.js'))),
    graph: membersOf(graph),
    result: membersOf(await graph.solve(1)),
    route: Object.keys(await graph.path(1, 2)),
  };
  await graph.close();
  for (const [kind, names] of Object.entries(released.library)) expectListed(names, found[kind], kind);
});
