import { copyFileSync, mkdirSync, readFileSync, symlinkSync } from 'node:fs';
import { join } from 'node:path';
import { expect, test } from 'vitest';
import { ROOT, shell } from '@eic/testing';
import { NO_CHROMIUM, Site } from './site.js';

const site = new Site();

test.skipIf(NO_CHROMIUM)("the guide's page shows what its comment says", async () => {
  const guide = readFileSync(join(ROOT, 'docs/guides/browser.md'), 'utf8');
  const [commands, html, ...untested] = [...guide.matchAll(/^```\w+\n(.*?)^```$/gms)].map(([, code]) => code);
  expect(untested).toEqual([]);
  const { folder } = site;
  mkdirSync(folder.path('node_modules'));
  symlinkSync(ROOT, folder.path('node_modules/eic'));
  copyFileSync(join(ROOT, 'test-data/village.osm.pbf'), folder.path('village.osm.pbf'));
  expect(shell(folder, `set -e\n${commands.replaceAll(/^\$ /gm, '')}`)).toMatchObject({
    status: 0,
    stdout: '',
    stderr: '',
  });
  folder.write('site/index.html', html);
  const page = await site.visit('/site/');
  await page.waitForFunction('document.body.textContent');
  expect(await page.textContent('body')).toBe(/\/\/ (.*)/.exec(html)[1]);
});
