/**
 * Builds `eic/browser` from the library's own source. Wherever a `NAME.browser.ts` lies beside a `NAME.ts`, it takes
 * that one's place, and the build fails if anything that needs Node is left.
 */
import { existsSync, mkdirSync, readFileSync, writeFileSync } from 'node:fs';
import { basename, resolve } from 'node:path';
import { parse } from 'acorn';
import { build, transform } from 'esbuild';
import type { Metafile, Plugin } from 'esbuild';
import { analyze } from 'eslint-scope';
import type { Program } from 'estree';
import { browserVersions, eagerImports, embeddedKernels, libraryOptions } from './browser-plugins.js';
import { rewriteOurSources } from './constants.js';

const SOURCES = 'libs/eic/src/browser';
const FOLDER = 'dist/browser';
const NODE_GLOBALS = ['Buffer', 'process', 'require', 'global', 'setImmediate', '__filename'];
const TARGET = 'es2022';

interface Bundle {
  code: string;
  inputs: string[];
  /** What it loads by `import()`: the paths of our modules, and `#source/NAME`. */
  lazy: string[];
}

/**
 * As in Node, each module that is loaded by `import()` is a file that shares no code with the others. Gives the paths of
 * all sources that went in. The kernels must have been compiled.
 */
export async function buildForBrowsers(): Promise<string[]> {
  mkdirSync(FOLDER);
  const sources: string[] = [];
  const modules = new Set([resolve(SOURCES, 'index.ts')]);
  for (const module of modules) {
    const { code, inputs, lazy } = module.startsWith('#')
      ? await workerAsText(basename(module))
      : await bundle(module);
    const linked = lazy.reduce(
      (text, other) => text.replaceAll(JSON.stringify(other), `"./${fileOf(other)}"`),
      code,
    );
    writeFileSync(`${FOLDER}/${fileOf(module)}`, await minified(linked));
    sources.push(...inputs);
    for (const other of lazy) modules.add(other);
  }
  const declarations = readFileSync(`${SOURCES}/public.d.ts`, 'utf8');
  writeFileSync(`${FOLDER}/index.d.ts`, declarations.replaceAll('../public.js', '../library.cjs'));
  return sources;
}

function fileOf(module: string): string {
  return module.startsWith('#') ? `${basename(module)}-worker.js` : `${basename(module, '.ts')}.js`;
}

async function minified(code: string): Promise<string> {
  return (await transform(code, { minify: true, target: TARGET, format: 'esm', legalComments: 'none' })).code;
}

/** A worker that starts from text can load nothing, so all that it turns out to need is bundled with it. */
async function workerAsText(name: string): Promise<Bundle> {
  for (const needed = new Set<string>(); ;) {
    const { code, inputs, lazy } = await bundle(`${SOURCES}/${name}.worker.ts`, [eagerImports(needed)]);
    if (lazy.some((module) => needed.has(module)))
      throw new Error(`the worker cannot load ${lazy.join(', ')}`);
    for (const module of lazy) needed.add(module);
    if (lazy.length > 0) continue;
    const script = `(() => { 'use strict'; ${await minified(rewriteOurSources(code, inputs))} })();`;
    return { code: `export default ${JSON.stringify(script)};`, inputs, lazy };
  }
}

async function bundle(entry: string, plugins: Plugin[] = []): Promise<Bundle> {
  const { outputFiles, metafile } = await build({
    entryPoints: [entry],
    bundle: true,
    platform: 'browser',
    format: 'esm',
    target: TARGET,
    plugins: [embeddedKernels, browserVersions, libraryOptions, ...plugins],
    tsconfig: 'tsconfig.base.json',
    logLevel: 'warning',
    metafile: true,
    write: false,
  });
  const [{ text: code }] = outputFiles;
  const inputs = usedInputs(metafile);
  const outside = Object.values(metafile.outputs).flatMap(({ imports }) => imports);
  const isLazy = ({ kind, path }: (typeof outside)[number]): boolean =>
    kind === 'dynamic-import' && /^#|\.ts$/.test(path);
  refuseNode(
    [...outside.filter((each) => !isLazy(each)).map(({ path }) => path), ...nodeGlobalsIn(code)],
    inputs,
  );
  return { code, inputs, lazy: outside.filter(isLazy).map(({ path }) => path) };
}

function usedInputs({ outputs }: Metafile): string[] {
  return Object.values(outputs).flatMap(({ inputs }) =>
    Object.keys(inputs).filter((path) => inputs[path].bytesInOutput > 0),
  );
}

function nodeGlobalsIn(code: string): string[] {
  const program = parse(code, { ecmaVersion: 'latest', sourceType: 'module', ranges: true }) as Program;
  const { through = [] } = analyze(program, { ecmaVersion: 2024, sourceType: 'module' }).globalScope ?? {};
  return through.map(({ identifier }) => identifier.name).filter((name) => NODE_GLOBALS.includes(name));
}

function refuseNode(names: readonly string[], inputs: readonly string[]): void {
  const uses = [...new Set(names)].map((name) => {
    const word = new RegExp(`(?<![\\w.])${name}\\b`);
    const suspects = inputs.filter((path) => existsSync(path) && word.test(readFileSync(path, 'utf8')));
    return `${name} (see ${suspects.join(', ')})`;
  });
  if (uses.length > 0) throw new Error(`eic/browser would need Node:\n${uses.join('\n')}`);
}
