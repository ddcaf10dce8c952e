import { afterEach, expect, test, vi } from 'vitest';
import { hasShared, scratchFolder } from '../src/files.js';

const folder = scratchFolder();

afterEach(() => {
  vi.unstubAllEnvs();
  vi.restoreAllMocks();
});

test('without the real graphs, tests are skipped aloud', () => {
  vi.stubEnv('EIC_REQUIRE_SHARED', undefined);
  const write = vi.spyOn(process.stderr, 'write').mockReturnValue(true);
  expect(hasShared(folder.path('absent'))).toBe(false);
  expect(write).toHaveBeenCalledWith(expect.stringContaining('Skipping'));
});

test('where the real graphs are required, their absence is a failure', () => {
  vi.stubEnv('EIC_REQUIRE_SHARED', '1');
  expect(() => hasShared(folder.root)).toThrow('EIC_REQUIRE_SHARED');
  folder.write('cases.json', '[]');
  expect(hasShared(folder.root)).toBe(true);
});
