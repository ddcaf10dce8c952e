import { spawnSync } from 'node:child_process';
import { expect, test } from 'vitest';
import { PROGRAM } from '@eic/testing';
import { hoistArrays } from '../constants.js';

test('an outer constant that a loop indexes gets a local name', () => {
  expect(hoistArrays('const a = [1]; function f(b) { for (;;) return a[b[0]] + a.length; }')).toBe(
    'const a = [1]; function f(b) { const a$ = a; for (;;) return a$[b[0]] + a.length; }',
  );
});

test.each([
  ['changes', 'let a = []; function f() { for (;;) a[0] = g(); } function g() { a = []; }'],
  ['is declared later', 'function f(n) { while (n--) a[n]; } f(0); const a = [];'],
  ['is indexed in no loop', 'const a = []; function f() { return a[0]; }'],
])('one that %s is left alone', (_, code) => {
  expect(hoistArrays(code)).toBe(code);
});

test('the solver starts from its stored bytecode', () => {
  const watch = `const vm = require('vm'), { Script } = vm;
    vm.Script = class extends Script { constructor(...all) { super(...all); console.log(this.cachedDataRejected); process.exit(); } };
    process.argv = ['', '', 'solve']; require(${JSON.stringify(PROGRAM)});`;
  expect(spawnSync(process.execPath, ['-e', watch], { encoding: 'utf8' }).stdout).toBe('false\n');
});
