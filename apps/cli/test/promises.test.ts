/** What programs rely on. An entry may be added to the list when it is released, and never taken out. */
import { readFileSync } from 'node:fs';
import { createRequire } from 'node:module';
import { join } from 'node:path';
import { expect, test } from 'vitest';
import { ROOT, eic, scratchFolder } from '@eic/testing';

const folder = scratchFolder();
const released = JSON.parse(readFileSync(join(ROOT, 'test-data/released.json'), 'utf8'));
const sorted = (names) => [...new Set(names)].sort();

test('the commands are the released ones', () => {
  const listed = eic(folder, ['--help']).stdout.split('Commands:')[1].split('\n\n')[0];
  expect(sorted(listed.match(/(?<=^ {2})[a-z]+/gm)).filter((name) => name !== 'help')).toEqual(
    sorted(Object.keys(released.flags)),
  );
});

test.each(Object.entries(released.flags))(
  'eic %s has its released flags, and shows examples',
  (command, flags) => {
    const { stdout } = eic(folder, [command, '--help']);
    const found = stdout.match(/(?<=^ {2})(-\w, )?--[\w-]+/gm).flatMap((names) => names.split(', '));
    expect(sorted(found)).toEqual(flags.split(' '));
    expect(stdout).toMatch(new RegExp(`Examples:\\n.*eic ${command}`));
  },
);

test('the library has its released names', async () => {
  const library = createRequire(import.meta.url)(join(ROOT, 'dist/library.cjs'));
  const membersOf = (value) =>
    sorted([value, Object.getPrototypeOf(value)].flatMap(Object.getOwnPropertyNames));
  const graph = await library.graphFromEdges([[1, 2]]);
  const types = readFileSync(join(ROOT, 'dist/library.d.cts'), 'utf8');
  const found = {
    exports: sorted(Object.keys(library)),
    types: sorted(types.match(/(?<=^export (interface|type) )\w+/gm)),
    fields: sorted(types.match(/(?<=^ {2}(readonly )?)\w+(?=\??:)/gm)),
    graph: membersOf(graph),
    result: membersOf(await graph.solve(1)),
    route: sorted(Object.keys(await graph.path(1, 2))),
  };
  await graph.close();
  expect(Object.fromEntries(Object.entries(found).map(([key, names]) => [key, names.join(' ')]))).toEqual(
    released.library,
  );
});
