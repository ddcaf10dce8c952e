import { existsSync, mkdtempSync, readdirSync, rmSync, writeFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { fileURLToPath } from 'node:url';
import { afterAll } from 'vitest';

export const ROOT = fileURLToPath(new URL('../../..', import.meta.url));

/** Real public graphs and their answers. They belong to others, so they lie beside the checkout, if anywhere. */
export const SHARED = join(ROOT, '..', 'shared');

/** Whether the tests that need the folder can run. If not, it says so, or throws where they must run. */
export function hasShared(folder = SHARED): boolean {
  if (existsSync(join(folder, 'cases.json'))) return true;
  if (process.env.EIC_REQUIRE_SHARED === '1')
    throw new Error(`${folder} is missing, and EIC_REQUIRE_SHARED is set`);
  // The default reporter only counts skipped tests.
  process.stderr.write(`Skipping the tests on real graphs: ${folder} is missing.\n`);
  return false;
}

export class Folder {
  constructor(readonly root: string) {}

  path(name: string): string {
    return join(this.root, name);
  }

  write(name: string, content: string | Uint8Array): string {
    writeFileSync(this.path(name), content);
    return this.path(name);
  }

  list(): string[] {
    return readdirSync(this.root).sort();
  }

  /** A new, empty folder inside this one. */
  fresh(): Folder {
    return new Folder(mkdtempSync(this.path('test-')));
  }
}

/** A folder that is removed when the test file is done. */
export function scratchFolder(): Folder {
  const root = mkdtempSync(join(tmpdir(), 'eic-test-'));
  afterAll(() => rmSync(root, { recursive: true, force: true }));
  return new Folder(root);
}
