/**
 * Builds dist/. Each entry point, and each of our modules that is loaded by `import()`, becomes a bundle that
 * shares no code with the others: V8 folds constants and inlines calls only within a file, and one CommonJS
 * file starts sooner than a graph of modules. Packages from npm stay outside the bundles.
 */
import { copyFileSync, mkdirSync, rmSync, writeFileSync } from 'node:fs';
import { basename, join } from 'node:path';
import { build } from 'esbuild';
import type { Plugin } from 'esbuild';

const ENTRY_POINTS = {
  eic: 'apps/cli/src/main.ts',
  solver: 'apps/solver/src/main.ts',
  library: 'libs/library/src/index.ts',
  'host-worker': 'libs/library/src/host-worker.ts',
  'convert-worker': 'libs/api/src/convert/worker.ts',
  'solve-worker': 'libs/api/src/solve/worker.ts',
};

/** A map's iterator also visits the entries that are added on the way. */
const bundles = new Map(Object.entries(ENTRY_POINTS));

const lazyModulesApart: Plugin = {
  name: 'lazy modules apart',
  setup(bundler) {
    bundler.onResolve({ filter: /^\./ }, ({ kind, path, resolveDir }) => {
      if (kind !== 'dynamic-import') return undefined;
      const source = join(resolveDir, path).replace(/\.js$/, '.ts');
      const name = `${basename(join(source, '..'))}-${basename(source, '.ts')}`;
      bundles.set(name, source);
      return { path: `./${name}.cjs`, external: true };
    });
  },
};

/** esbuild turns each top-level `const` into a `var`, which a hot loop would have to load and check every time. */
function restoreConstants(code: string): string {
  return code.replace(/^var ([A-Z][A-Z_]+\d*) = /gm, 'const $1 = ');
}

rmSync('dist', { recursive: true, force: true });
mkdirSync('dist');
copyFileSync('libs/library/src/public.d.ts', 'dist/library.d.cts');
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
  const code = restoreConstants(outputFiles[0].text);
  writeFileSync(`dist/${name}.cjs`, code, { mode: code.startsWith('#!') ? 0o755 : 0o644 });
}
