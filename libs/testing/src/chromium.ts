/** Drives an installed Chromium: the one that EIC_TEST_CHROMIUM names, or else the first on the PATH. */
import { existsSync } from 'node:fs';
import { delimiter, join } from 'node:path';
import type { Browser, LaunchOptions } from 'playwright-core';

const PROGRAMS = ['chromium', 'chromium-browser'];
const MISSING = 'Chromium is missing: install it, or set EIC_TEST_CHROMIUM to its path';

function findChromium(): string | undefined {
  const { EIC_TEST_CHROMIUM: named, PATH = '' } = process.env;
  if (named && !existsSync(named)) throw new Error(`EIC_TEST_CHROMIUM names ${named}, which does not exist`);
  const candidates = PATH.split(delimiter).flatMap((folder) => PROGRAMS.map((name) => join(folder, name)));
  return named || candidates.find((path) => existsSync(path));
}

/** Whether the tests in a browser can run. Under EIC_REQUIRE_CHROMIUM=1, they must. */
export function hasChromium(): boolean {
  if (findChromium()) return true;
  if (process.env.EIC_REQUIRE_CHROMIUM === '1') throw new Error(`EIC_REQUIRE_CHROMIUM is set. ${MISSING}`);
  // The default reporter only counts skipped tests.
  process.stderr.write(`Skipping the tests in a browser. ${MISSING}.\n`);
  return false;
}

/** It has no window. The caller closes it. */
export async function launchChromium(options: LaunchOptions = {}): Promise<Browser> {
  const executablePath = findChromium();
  if (!executablePath) throw new Error(MISSING);
  const { chromium } = await import('playwright-core');
  return chromium.launch({ ...options, executablePath });
}
