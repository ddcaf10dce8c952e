/** Bundles the apps and the workers into dist/. Packages from npm stay outside the bundles. */
import { rmSync } from 'node:fs';
import { build } from 'esbuild';
import type { BuildOptions } from 'esbuild';

const common: BuildOptions = {
  bundle: true,
  platform: 'node',
  target: 'node20.15',
  format: 'esm',
  packages: 'external',
  tsconfig: 'tsconfig.base.json',
  outdir: 'dist',
  logLevel: 'warning',
};

rmSync('dist', { recursive: true, force: true });
await Promise.all([
  build({
    ...common,
    entryPoints: { eic: 'apps/cli/src/main.ts' },
    splitting: true,
    chunkNames: 'cli/[name]-[hash]',
  }),
  build({
    ...common,
    entryPoints: { solver: 'apps/solver/src/main.ts' },
    splitting: true,
    chunkNames: 'solver/[name]-[hash]',
  }),
  build({
    ...common,
    entryPoints: {
      'convert-worker': 'libs/api/src/convert/worker.ts',
      'solve-worker': 'libs/api/src/solve/worker.ts',
    },
  }),
]);
