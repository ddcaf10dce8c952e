/** Uses the installed `eic/browser` as a web project does: checked by tsc, bundled or served by Vite, and run in Chromium. */
import { deepStrictEqual, ok, strictEqual } from 'node:assert';
import { execFileSync } from 'node:child_process';
import { cpSync, mkdirSync, readFileSync, writeFileSync } from 'node:fs';
import { join, resolve } from 'node:path';
import { gzipSync } from 'node:zlib';
import type { Browser } from 'playwright-core';
import { build, createLogger, createServer } from 'vite';
import type { InlineConfig } from 'vite';
import { hasChromium, launchChromium, serveFolders } from '@eic/testing';

/** Of all JavaScript that a page fetches for one route, gzipped. */
const MAX_ROUTE_BYTES = 100_000;
const PAGE = '<!doctype html><button>Ask</button><script type="module" src="/app.ts"></script>';
const COMPILER_OPTIONS = {
  strict: true,
  noEmit: true,
  target: 'es2022',
  module: 'esnext',
  moduleResolution: 'bundler',
  lib: ['es2022', 'dom'],
  types: [],
};

/** `project` has eic installed, and gets the web project as a folder. */
export async function checkWebProject(project: string): Promise<void> {
  const root = join(project, 'web');
  writeWebProject(root, join(project, 'node_modules/eic'));
  runNode(resolve('node_modules/typescript/bin/tsc'), '--project', root);

  const warnings: string[] = [];
  const warn = (text: string): void => void warnings.push(text);
  const customLogger = { ...createLogger('error'), warn, warnOnce: warn };
  const config: InlineConfig = { root, configFile: false, logLevel: 'warn', customLogger };
  await build(config);
  if (hasChromium()) {
    const browser = await launchChromium();
    try {
      await checkBundle(browser, join(root, 'dist'));
      await checkDevServer(browser, config);
    } finally {
      await browser.close();
    }
  }
  deepStrictEqual(warnings, []);
}

function runNode(...args: string[]): void {
  execFileSync(process.execPath, args, { stdio: 'inherit', timeout: 600_000 });
}

function writeWebProject(root: string, eic: string): void {
  mkdirSync(join(root, 'public'), { recursive: true });
  const files = [join(eic, 'test-data/town.gr'), join(root, 'public/town.eicg')];
  runNode(join(eic, 'dist/eic.cjs'), 'convert', ...files, '--quiet');
  cpSync('tools/package/web-app.ts.txt', join(root, 'app.ts'));
  cpSync('tools/package/web-types.ts.txt', join(root, 'types.ts'));
  writeFileSync(join(root, 'index.html'), PAGE);
  writeFileSync(
    join(root, 'tsconfig.json'),
    JSON.stringify({ compilerOptions: COMPILER_OPTIONS, include: ['*.ts'] }),
  );
}

async function checkBundle(browser: Browser, folder: string): Promise<void> {
  const host = await serveFolders({ '/': folder });
  try {
    const scripts = (await visit(browser, host.origin)).filter((path) => path.endsWith('.js'));
    const bytes = scripts.reduce((sum, path) => sum + gzipSync(readFileSync(join(folder, path))).length, 0);
    ok(bytes > 0 && bytes <= MAX_ROUTE_BYTES, `a route takes ${bytes} bytes of gzipped JavaScript`);
    console.log(`Vite's bundle works in Chromium, and a route takes ${bytes} bytes of it, gzipped`);
  } finally {
    await host.close();
  }
}

async function checkDevServer(browser: Browser, config: InlineConfig): Promise<void> {
  const server = await createServer({ ...config, server: { host: '127.0.0.1' } });
  try {
    await visit(browser, (await server.listen()).resolvedUrls?.local[0] ?? '');
    console.log("Vite's dev server works in Chromium");
  } finally {
    await server.close();
  }
}

/** Has the page find a route, and then use both of eic's workers. Gives the paths that it fetched for the route. */
async function visit(browser: Browser, address: string): Promise<string[]> {
  const page = await browser.newPage();
  const fetched: string[] = [];
  let workers = 0;
  page.on('request', (request) => fetched.push(new URL(request.url()).pathname));
  page.on('worker', () => workers++);
  page.on('pageerror', (error) => console.error(error));
  await page.goto(address);
  await page.waitForFunction('document.title');
  strictEqual(await page.title(), 'route 1135');
  const forRoute = [...fetched];
  await page.click('button');
  await page.waitForFunction('document.title.startsWith("access")');
  deepStrictEqual({ title: await page.title(), workers }, { title: 'access 1', workers: 2 });
  await page.close();
  return forRoute;
}
