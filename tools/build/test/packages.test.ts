import { readFileSync, readdirSync } from 'node:fs';
import { join } from 'node:path';
import { expect, test } from 'vitest';
import { ROOT } from '@eic/testing';

const read = (path) => readFileSync(join(ROOT, path), 'utf8');
const { dependencies } = JSON.parse(read('package.json'));
const { packages: locked } = JSON.parse(read('package-lock.json'));

// A user's install ignores our lockfile, and a minor release may move the files inside a package.
test('a dependency whose inner files are loaded is pinned to the version that is tested', () => {
  const code = readdirSync(join(ROOT, 'dist'))
    .filter((name) => /\.c?js$/.test(name))
    .map((name) => read(`dist/${name}`))
    .join('\n');
  const entered = Object.keys(dependencies).filter((name) => new RegExp(`\\(["\`]${name}/`).test(code));
  expect(entered).toContain('zstd-codec');
  for (const name of entered) expect(dependencies[name], name).toBe(locked[`node_modules/${name}`].version);
  expect(locked[''].dependencies).toEqual(dependencies);
});
