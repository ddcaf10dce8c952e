import { readFileSync, readdirSync } from 'node:fs';
import { join } from 'node:path';
import { expect, test } from 'vitest';
import { ROOT } from '@eic/testing';
import { optionsSentTo, specNamed, specsOf } from '../src/options/lookup.js';
import { OPTIONS } from '../src/options/table.js';

const SOURCES = ['apps', 'libs']
  .flatMap((top) => readdirSync(join(ROOT, top), { recursive: true }).map((name) => join(top, name)))
  .filter((path) => /[\\/]src[\\/].*\.ts$/.test(path))
  .map((path) => ({ path, text: readFileSync(join(ROOT, path), 'utf8') }));

test('every option that a message names is in the table', () => {
  const named = SOURCES.flatMap(({ text }) => text.match(/(?<=\boption\(')\w+/g) ?? []);
  expect(named).toContain('missingWeight');
  expect(named.filter((name) => !specNamed(name))).toEqual([]);
});

test('no message that can reach the library spells a flag', () => {
  const flags = OPTIONS.flatMap(({ flag = '' }) => flag.match(/--[\w-]+/) ?? []);
  const reachable = SOURCES.filter(({ path }) => !/^apps|research|terminal|table\.ts$|spec\.ts$/.test(path));
  const spelled = reachable.flatMap(({ path, text }) => {
    const words = text.replace(/\/\*[^]*?\*\/|\/\/ .*/g, '').match(/--[\w-]+/g) ?? [];
    return words.filter((word) => flags.includes(word)).map((flag) => `${path}: ${flag}`);
  });
  expect(spelled).toEqual([]);
});

test('a name means one option wherever it applies', () => {
  for (const scope of new Set(OPTIONS.flatMap(({ appliesTo }) => appliesTo))) {
    const specs = specsOf(scope).filter(({ flag }) => flag !== '--no-nlt');
    expect(new Set(specs.map(({ name }) => name)).size, scope).toBe(specs.length);
  }
});

test('workers receive the options of a search, and no callback', () => {
  const sent = optionsSentTo('search', { limit: 3, rho: 2, verify: true, onProgress: () => undefined });
  expect(JSON.parse(JSON.stringify(structuredClone(sent)))).toEqual({ limit: 3, rho: 2 });
});
