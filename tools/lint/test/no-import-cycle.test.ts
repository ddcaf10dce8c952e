import { Linter } from 'eslint';
import { parser } from 'typescript-eslint';
import { expect, test } from 'vitest';
import { scratchFolder } from '@eic/testing';
import { noImportCycle } from '../no-import-cycle.js';

const scratch = scratchFolder();
const CONFIG = {
  files: ['**/*.ts'],
  languageOptions: { parser },
  plugins: { eic: { rules: { cycle: noImportCycle } } },
  rules: { 'eic/cycle': 'error' },
};

/** What the rule says about a.ts. */
function complaints(files) {
  const folder = scratch.fresh();
  for (const [name, text] of Object.entries(files)) folder.write(`${name}.ts`, text);
  const messages = new Linter({ cwd: folder.root }).verify(files.a, CONFIG, folder.path('a.ts'));
  return messages.map(({ line, message }) => `${line}: ${message}`);
}

test('a circle through types and re-exports is found, at the import that closes it', () => {
  const files = {
    a: "import './leaf.js';\nimport type { B } from './b.js';",
    b: "export type { B } from './c.js';",
    c: "import type { A } from './a.js';",
    leaf: '',
  };
  expect(complaints(files)).toEqual(['2: This import closes a circle: b.ts → c.ts → a.ts.']);
});

test('two ways to one file are no circle, and neither is a package of the same name', () => {
  expect(
    complaints({ a: "import './b.js';\nimport './c.js';", b: "import './c.js';", c: "import 'a';" }),
  ).toEqual([]);
});

test('a file that only leads to a circle is not blamed', () => {
  expect(complaints({ a: "import './b.js';", b: "import './c.js';", c: "import './b.js';" })).toEqual([]);
});
