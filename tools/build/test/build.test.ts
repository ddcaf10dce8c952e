import { spawnSync } from 'node:child_process';
import { cpSync, readFileSync, readdirSync, symlinkSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { describe, expect, test } from 'vitest';
import { PROGRAM, ROOT, scratchFolder } from '@eic/testing';
import { rewriteOurSources } from '../constants.js';

const [OURS, THEIRS] = ['libs/a.ts', 'node_modules/b/index.js'];
const rewritten = (code) =>
  rewriteOurSources(`// ${OURS}\n${code}`, [OURS, THEIRS]).slice(`// ${OURS}\n`.length);

test('an outer constant that a loop indexes gets a local name', () => {
  expect(rewritten('const a = [1]; function f(b) { for (;;) return a[b[0]] + a.length; }')).toBe(
    'const a = [1]; function f(b) { const a$ = a; for (;;) return a$[b[0]] + a.length; }',
  );
});

test.each([
  ['changes', 'let a = []; function f() { for (;;) a[0] = g(); } function g() { a = []; }'],
  ['is declared later', 'function f(n) { while (n--) a[n]; } f(0); const a = [];'],
  ['is indexed in no loop', 'const a = []; function f() { return a[0]; }'],
])('one that %s is left alone', (_, code) => {
  expect(rewritten(code)).toBe(code);
});

test("a package's code is left alone, and ours is rewritten on both sides of it", () => {
  const theirs = `// ${THEIRS}\nvar TWO = [2]; function g() { for (;;) TWO[0]; }\n// ${OURS}`;
  expect(rewritten(`var ONE = 1;\n${theirs}\nvar SIX = [6]; function f() { for (;;) SIX[0]; }`)).toBe(
    `const ONE = 1;\n${theirs}\nconst SIX = [6]; function f() { const SIX$ = SIX; for (;;) SIX$[0]; }`,
  );
});

test('a bundle that does not name its sources stops the build', () => {
  expect(() => rewriteOurSources('var ONE = 1;', [OURS])).toThrow(/which parts/);
});

describe('in the built bundles', () => {
  const HOISTED = /\{ const (\w+)\$ = \1\b/;
  const parts = readdirSync(join(ROOT, 'dist'))
    .filter((bundle) => /\.c?js$/.test(bundle))
    .flatMap((bundle) =>
      readFileSync(join(ROOT, 'dist', bundle), 'utf8')
        .split(/^\/\/ (?=\S+\.[cm]?[jt]s$)/m)
        .slice(1)
        .map((code) => ({ bundle, source: code.split('\n', 1)[0], code })),
    );
  const theirs = parts.filter(({ source }) => source.includes('node_modules/'));
  const ours = parts.filter(({ source }) => /^(apps|libs)\//.test(source));
  const matching = (some, pattern) =>
    some.filter(({ code }) => pattern.test(code)).map(({ bundle, source }) => `${bundle}: ${source}`);

  test('every constant of ours is a const', () => {
    expect(matching(ours, /^const [A-Z_]+ = /m)).not.toEqual([]);
    expect(matching(ours, /^var [A-Z][A-Z_]+\d* = /m)).toEqual([]);
  });

  test.each(['solver.js', 'solve-worker.js', 'src-mpi.cjs', 'library.cjs'])(
    "the search's kernels in %s have their arrays hoisted",
    (name) => {
      const kernels = ours.filter(
        ({ bundle, source }) => bundle === name && source.startsWith('libs/search/'),
      );
      expect(matching(kernels, HOISTED)).not.toEqual([]);
    },
  );

  test('so have loops that share a bundle with the package that reads Arrow', () => {
    const shared = theirs.filter(({ source }) => source.includes('/flechette/')).map(({ bundle }) => bundle);
    expect(
      matching(
        ours.filter(({ bundle }) => shared.includes(bundle)),
        HOISTED,
      ),
    ).not.toEqual([]);
  });

  test.each([
    ['the kernels', 'takesHeadStarts', 'solver.js', ['host-worker.cjs', 'builder.js', 'commands-export.cjs']],
    [
      'the readers of graphs',
      'holds:',
      'builder.js',
      ['solver.js', 'library.cjs', 'src-list-table.cjs', 'columns-build.cjs'],
    ],
  ])('%s are only where they are used', (_, mark, user, others) => {
    const holds = (bundle) => readFileSync(join(ROOT, 'dist', bundle), 'utf8').includes(mark);
    expect([user, ...others].filter(holds)).toEqual([user]);
  });

  test('no package is rewritten', () => {
    expect(matching(theirs, /^var [A-Z_]+ = /m)).not.toEqual([]);
    expect([...matching(theirs, /^const /m), ...matching(theirs, HOISTED)]).toEqual([]);
  });
});

describe('the stored bytecode', () => {
  const folder = scratchFolder();

  /** V8's verdict: `false` if it took the solver's cache, and `undefined` if it was offered none. */
  function cacheRejected(preamble = '') {
    const watch = `${preamble}; const vm = require('vm'), { Script } = vm;
      vm.Script = class extends Script { constructor(...all) { super(...all); console.log(this.cachedDataRejected); process.exit(); } };
      process.argv = ['', '', 'solve']; require(${JSON.stringify(PROGRAM)});`;
    return spawnSync(process.execPath, ['-e', watch], { encoding: 'utf8' }).stdout;
  }

  test('starts the solver', () => {
    expect(cacheRejected()).toBe('false\n');
  });

  test('is not used on another operating system', () => {
    expect(cacheRejected("Object.defineProperty(process, 'platform', { value: 'aix' })")).toBe('undefined\n');
  });

  test.each([
    ['overwritten behind its header', (bytes) => bytes.fill(0xff, 4096, bytes.length >> 1)],
    ['cut short', (bytes) => bytes.subarray(0, bytes.length >> 1)],
  ])('is passed over when it is %s', (_, damage) => {
    const copy = folder.fresh();
    for (const name of ['dist', 'package.json'])
      cpSync(join(ROOT, name), copy.path(name), { recursive: true });
    symlinkSync(join(ROOT, 'node_modules'), copy.path('node_modules'));
    const caches = readdirSync(copy.path('dist')).filter((name) => name.endsWith('.cache'));
    expect(caches).not.toEqual([]);
    for (const path of caches.map((name) => copy.path(`dist/${name}`)))
      writeFileSync(path, damage(readFileSync(path)));
    const args = [
      copy.path('dist/eic.cjs'),
      'path',
      copy.write('g.txt', '1 2 5\n'),
      '1',
      '2',
      '--threads',
      '2',
    ];
    expect(spawnSync(process.execPath, args, { encoding: 'utf8', timeout: 60_000 })).toMatchObject({
      status: 0,
      stdout: 'vertex\tdistance\n1\t0\n2\t5\n',
    });
  });
});
