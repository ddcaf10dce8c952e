import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import { gzipSync } from 'node:zlib';
import { expect, test } from 'vitest';
import { ROOT, scratchFolder } from '@eic/testing';
import { convertFile } from '../src/files/convert.js';
import { describeGraph } from '../src/files/describe.js';
import { openGraphFile } from '../src/files/open.js';

const scratch = scratchFolder();
const TOWN = join(ROOT, 'test-data/town.gr');

async function converted(from, name = 'out.eicg', options = {}) {
  await convertFile(from, scratch.path(name), options);
  return readFileSync(scratch.path(name));
}

test('compressed text converts to the same bytes as plain text', async () => {
  const plain = await converted(TOWN);
  expect(await converted(`${TOWN}.zst`)).toEqual(plain);
  expect(await converted(scratch.write('town.gr.gz', gzipSync(readFileSync(TOWN))))).toEqual(plain);
});

test.each(['.zst', '.gz'])('an .eicg%s file opens, and converts back', async (suffix) => {
  const plain = await converted(TOWN, 'plain.eicg');
  const name = `town.eicg${suffix}`;
  expect((await converted(scratch.path('plain.eicg'), name)).length).toBeLessThan(plain.length);
  expect(await converted(scratch.path(name))).toEqual(plain);
  const describe = async (name) => describeGraph(await openGraphFile(scratch.path(name)));
  expect(await describe(name)).toEqual(await describe('plain.eicg'));
});

test('damage is named, and not the nonsense that it decodes to', async () => {
  const bytes = gzipSync('1 2 3\n'.repeat(3_000_000), { level: 0 });
  bytes.write('2 x\n', bytes.indexOf('2 3\n', 2000));
  await expect(converted(scratch.write('bad.gz', bytes))).rejects.toThrow(/gzip stream is corrupt/);
});

test('every long phase reports progress up to its total', async () => {
  const last = new Map();
  await converted(`${TOWN}.zst`, 'out.eicg', {
    onProgress: (progress) => last.set(progress.phase, progress),
  });
  expect([...last.keys()]).toEqual(['read', 'build', 'sort', 'contract', 'write']);
  for (const { done, total } of last.values()) expect(done).toBe(total);
});
