import { spawnSync } from 'node:child_process';
import { readFileSync, readdirSync } from 'node:fs';
import { join } from 'node:path';
import { expect, test } from 'vitest';
import { ROOT, scratchFolder, shell } from '@eic/testing';

const scratch = scratchFolder();
const GUIDES = join(ROOT, 'docs/guides');
const MISSING = ['jq', 'zstdcat'].filter((tool) => spawnSync(tool, ['--version']).error);
const PROMPT = /^[$>] /;
/** Their examples need a launcher, or are programs, which the library's tests run. */
const WITHOUT_CONSOLE = ['browser.md', 'cluster.md', 'library.md'];

const read = (name) => readFileSync(join(GUIDES, name), 'utf8');
const examplesIn = (text) => [...text.matchAll(/^```console\n(.*?)^```$/gms)].map(([, example]) => example);

function testExample(title, example) {
  const lines = example.split(/(?<=\n)/);
  const script = lines
    .filter((line) => PROMPT.test(line))
    .map((line) => line.slice(2))
    .join('');
  const shown = lines.filter((line) => !PROMPT.test(line)).join('');
  const lacking = MISSING.filter((tool) => script.includes(tool));
  test.skipIf(lacking.length > 0)([title, ...lacking.map((tool) => `(needs ${tool})`)].join(' '), () => {
    const result = shell(
      scratch.fresh(),
      `set -e; cp "$TOWN" "$TOWN.zst" "$(dirname "$TOWN")"/*.{csv,pbf} .\n${script}`,
    );
    expect(result).toMatchObject({ status: 0, stdout: shown, stderr: '' });
  });
}

const pages = readdirSync(GUIDES).filter((name) => name.endsWith('.md') && !WITHOUT_CONSOLE.includes(name));

test.each(pages)('all code in %s is an example that runs', (name) => {
  expect(read(name).match(/^```/gm)).toHaveLength(2 * examplesIn(read(name)).length);
});

for (const section of read('recipes.md').split(/^## /m))
  for (const recipe of examplesIn(section)) testExample(section.split('\n')[0], recipe);

// A guide's later examples use the files that its earlier ones made.
for (const name of pages.filter((page) => page !== 'recipes.md'))
  testExample(`the examples of ${name} print what it shows`, examplesIn(read(name)).join(''));
