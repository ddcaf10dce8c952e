/** A static host with the built `eic/browser`, a Chromium that visits it, and Node's library to compare with. */
import { createRequire } from 'node:module';
import { join } from 'node:path';
import { buildSync } from 'esbuild';
import { afterAll, beforeAll, expect, onTestFinished } from 'vitest';
import {
  ROOT,
  asDimacs,
  hasChromium,
  launchChromium,
  makeGraph,
  scratchFolder,
  serveFolders,
} from '@eic/testing';

export const node = createRequire(import.meta.url)(join(ROOT, 'dist/library.cjs'));
export const NO_CHROMIUM = !hasChromium();
export const GOLDEN = join(ROOT, 'test-data/format-1');

export class Site {
  /** What is written here is served at `/`. */
  readonly folder = scratchFolder();
  /** Functions that answer a path in place of a file. */
  readonly answers = {};
  host;
  #context;

  constructor() {
    if (NO_CHROMIUM) return;
    beforeAll(async () => {
      const { folder } = this;
      buildSync({
        entryPoints: [join(import.meta.dirname, 'page.ts')],
        bundle: true,
        outfile: folder.path('page.js'),
      });
      folder.write('index.html', '<!doctype html><script src="/page.js"></script>');
      const folders = { '/': folder.root, '/eic/': join(ROOT, 'dist/browser'), '/golden/': GOLDEN };
      this.host = await serveFolders(folders, this.answers);
      this.#context = await (await launchChromium()).newContext();
    });
    afterAll(async () => {
      await this.#context?.browser().close();
      await this.host?.close();
    });
  }

  /** Writes a seeded graph as `NAME.eicg`, and gives its address. */
  async graph(name, [shape, weights, size], options = {}) {
    const text = this.folder.write(`${name}.gr`, asDimacs(makeGraph(shape, weights, size, 1)));
    await node.convert(text, this.folder.path(`${name}.eicg`), { ...options, onNotice() {} });
    return `/${name}.eicg`;
  }

  /** With one thread, as in a page, so that ties between routes are broken the same way. */
  inNode(address) {
    return node.openGraph(this.folder.path(address), { threads: 1 });
  }

  /** A page for one test, which fails if the page leaves an error uncaught. */
  async visit(path = '/') {
    const page = await this.#context.newPage();
    const uncaught = [];
    page.on('pageerror', (error) => uncaught.push(error.message));
    onTestFinished(async () => {
      await page.close();
      expect(uncaught).toEqual([]);
    });
    await page.goto(this.host.origin + path);
    return page;
  }

  async run(work, input?) {
    return runIn(await this.visit(), work, input);
  }
}

/** The code of a call of `work(kit, input)`. It is sent as text, so `work` can use no other name of its file. */
export function callOf(work, input?) {
  return `loadingKit.then((kit) => (${work})(kit, ${JSON.stringify(input)}))`;
}

export function runIn(page, work, input?) {
  return page.evaluate(callOf(work, input));
}
