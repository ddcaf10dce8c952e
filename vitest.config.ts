import { availableParallelism } from 'node:os';
import { resolve } from 'node:path';
import { fileURLToPath } from 'node:url';
import { build } from 'esbuild';
import { defineConfig } from 'vitest/config';
import type { Plugin } from 'vitest/config';
import tsconfig from './tsconfig.base.json' with { type: 'json' };

// Every Node process that the tests start would read these certificates, and none has a use for them.
delete process.env.NODE_EXTRA_CA_CERTS;
// Nx sets this, and the programs whose output the tests read would colour it.
delete process.env.FORCE_COLOR;

/**
 * Vitest reads each imported name through a getter, which makes a kernel up to five times slower. So the tests that
 * search most are bundled with the source, as dist/ is. It takes a second or two a file, which others would not repay.
 */
const bundledTests: Plugin = {
  name: 'bundled tests',
  enforce: 'pre',
  async load(path) {
    if (!/\/libs\/runtime\/test\/(exact|queries)[^/]*\.test\.ts$/.test(path)) return undefined;
    const { outputFiles, metafile } = await build({
      entryPoints: [path],
      outfile: `${path}.js`,
      bundle: true,
      platform: 'node',
      format: 'esm',
      packages: 'external',
      external: ['@eic/testing'],
      tsconfig: 'tsconfig.base.json',
      sourcemap: 'external',
      metafile: true,
      write: false,
    });
    for (const source of Object.keys(metafile.inputs)) this.addWatchFile(resolve(source));
    const [map, code] = outputFiles.map(({ text }) => text);
    return { code, map };
  },
};

/**
 * They start MPI ranks or a browser, ask another program, read the real graphs, keep every core busy, or try
 * every case of something. `npm run test:long` runs them, and so does CI.
 */
const LONG_TESTS = [
  '{apps,libs}/*/test/*{igraph,shapely}*.test.ts',
  'apps/cli/test/{bench,idle-flags,parts,pipeline,real-graphs,recipes,routes,saved-tables,typed-output}.test.ts',
  'apps/cli/test/surroundings/*.test.ts',
  'apps/solver/test/{many-trees,mpi*}.test.ts',
  'libs/builder/test/{convert,csr/sort}.test.ts',
  'libs/eic/test/browser/*.test.ts',
  'libs/eic/test/{columns,damage,diameter,mid-edge,nearby,server}.test.ts',
  'examples/map/test/*.test.ts',
  'libs/eic/test/what-if*.test.ts',
  'libs/platform/io/test/compression.test.ts',
  'libs/platform/native/test/guarded-worker.test.ts',
  'libs/readers/test/{doubts,json,vector-rows}.test.ts',
  'libs/runtime/test/exact-{real-weights,integer-weights,small-integers}.test.ts',
  'libs/runtime/test/{changed-graphs,exact-dense-core,layouts,queries-on-roads,queries-on-workers}.test.ts',
  'libs/writers/test/typed-tables.test.ts',
  'tools/bench/test/balance.test.ts',
  'tools/fuzz/test/*.test.ts',
];
/** They mock a module, so they need modules of their own. */
const ISOLATED_TESTS = ['libs/runtime/test/equal-weights.test.ts', 'libs/runtime/test/multi-source.test.ts'];

export default defineConfig({
  plugins: [bundledTests],
  resolve: {
    alias: Object.entries(tsconfig.compilerOptions.paths).map(([name, [path]]) => ({
      find: new RegExp(`^${name}$`),
      replacement: fileURLToPath(new URL(path, import.meta.url)),
    })),
  },
  test: {
    projects: [
      { name: 'long', include: LONG_TESTS },
      { name: 'isolated', include: ISOLATED_TESTS },
      {
        name: 'shared',
        include: ['{apps,libs,tools}/**/*.test.ts'],
        exclude: [...LONG_TESTS, ...ISOLATED_TESTS],
        // Loading and compiling the source anew for each file takes longer than most tests.
        isolate: false,
      },
    ].map((test) => ({ extends: true as const, test })),
    // Long enough for a loaded machine: these limits only turn a hang into a failure.
    testTimeout: 120_000,
    hookTimeout: 120_000,
    // The default leaves a core idle, and many tests spend their time waiting for a process.
    maxWorkers: availableParallelism(),
  },
});
