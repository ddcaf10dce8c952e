import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import { expect, test } from 'vitest';
import { ROOT, scratchFolder, shell } from '@eic/testing';

const folder = scratchFolder();
const README = readFileSync(join(ROOT, 'README.md'), 'utf8');

test("the README's run and its program print what it shows", () => {
  const lines = /```console\n([^]*?)```/.exec(README)[1].split(/(?<=\n)/);
  const commands = lines.filter((line) => line.startsWith('$ ')).map((line) => line.slice(2));
  expect(shell(folder, `set -e; cp "$TOWN" .\n${commands.join('')}`)).toMatchObject({
    status: 0,
    stdout: lines.filter((line) => !line.startsWith('$ ')).join(''),
  });

  const [, program, said] = /```js\n([^]*?)\/\/ (.*\n)```/.exec(README);
  folder.write('example.mjs', program);
  expect(
    shell(folder, `mkdir node_modules; ln -s "${ROOT}" node_modules/eic; "$NODE" example.mjs`),
  ).toMatchObject({ status: 0, stdout: said });
});
