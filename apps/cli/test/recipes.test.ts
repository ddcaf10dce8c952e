import { spawnSync } from 'node:child_process';
import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import { expect, test } from 'vitest';
import { ROOT, scratchFolder, shell } from '@eic/testing';

const scratch = scratchFolder();
const PAGE = readFileSync(join(ROOT, 'docs/recipes.md'), 'utf8');
const MISSING = ['jq', 'zstdcat'].filter((tool) => spawnSync(tool, ['--version']).error);
const PROMPT = /^[$>] /;

const recipes = PAGE.split(/^## /m).flatMap((section) =>
  [...section.matchAll(/^```console\n(.*?)^```$/gms)].map(([, block]) => {
    const lines = block.split(/(?<=\n)/);
    return {
      title: section.split('\n')[0],
      script: lines
        .filter((line) => PROMPT.test(line))
        .map((line) => line.slice(2))
        .join(''),
      shown: lines.filter((line) => !PROMPT.test(line)).join(''),
    };
  }),
);

test('every block on the page is a recipe that runs', () => {
  expect(PAGE.match(/^```/gm)).toHaveLength(2 * recipes.length);
});

for (const { title, script, shown } of recipes) {
  const lacking = MISSING.filter((tool) => script.includes(tool));
  test.skipIf(lacking.length > 0)([title, ...lacking.map((tool) => `(needs ${tool})`)].join(' '), () => {
    const result = shell(
      scratch.fresh(),
      `set -e; cp "$TOWN" "$TOWN.zst" "$(dirname "$TOWN")"/*.csv .\n${script}`,
    );
    expect(result).toMatchObject({ status: 0, stdout: shown, stderr: '' });
  });
}
