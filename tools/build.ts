/**
 * Builds dist/. Each entry point, and each of our modules that is loaded by `import()`, becomes a bundle that
 * shares no code with the others: V8 folds constants and inlines calls only within a file, and one CommonJS
 * file starts sooner than a graph of modules. Packages from npm stay outside the bundles.
 */
import { mkdirSync, readFileSync, rmSync, writeFileSync } from 'node:fs';
import { basename, join } from 'node:path';
import { build } from 'esbuild';
import type { Plugin } from 'esbuild';
import { publishedDeclarations } from '@eic/eic/internal';
import { hoistArrays, restoreConstants } from './build/constants.js';

const ENTRY_POINTS = {
  eic: 'apps/cli/src/main.ts',
  solver: 'apps/solver/src/main.ts',
  library: 'libs/eic/src/index.ts',
  'host-worker': 'libs/eic/src/library/host-worker.ts',
  'file-worker': 'libs/eic/src/files/worker.ts',
  'convert-worker': 'libs/etl/src/pipeline/worker.ts',
  'solve-worker': 'libs/sssp/src/session/worker.ts',
};

/** A map's iterator also visits the entries that are added on the way. */
const bundles = new Map(Object.entries(ENTRY_POINTS));

const lazyModulesApart: Plugin = {
  name: 'lazy modules apart',
  setup(bundler) {
    bundler.onResolve({ filter: /^(\.|@eic\/)/ }, ({ kind, path, resolveDir }) => {
      if (kind !== 'dynamic-import') return undefined;
      const isLibrary = path.startsWith('@eic/');
      const source = isLibrary
        ? `libs/${basename(path)}/src/index.ts`
        : join(resolveDir, path).replace(/\.js$/, '.ts');
      const name = isLibrary ? basename(path) : `${basename(join(source, '..'))}-${basename(source, '.ts')}`;
      bundles.set(name, source);
      return { path: `./${name}.cjs`, external: true };
    });
  },
};

rmSync('dist', { recursive: true, force: true });
mkdirSync('dist');
writeFileSync('dist/library.d.cts', publishedDeclarations(readFileSync('libs/eic/src/public.d.ts', 'utf8')));
for (const [name, source] of bundles) {
  const { outputFiles } = await build({
    entryPoints: [source],
    bundle: true,
    platform: 'node',
    target: 'node20.15',
    format: 'cjs',
    define: { 'import.meta.url': '__filename' },
    packages: 'external',
    plugins: [lazyModulesApart],
    tsconfig: 'tsconfig.base.json',
    logLevel: 'warning',
    write: false,
  });
  const code = hoistArrays(restoreConstants(outputFiles[0].text));
  writeFileSync(`dist/${name}.cjs`, code, { mode: code.startsWith('#!') ? 0o755 : 0o644 });
}
