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
    if (!/\/libs\/sssp\/test\/(exact|queries)[^/]*\.test\.ts$/.test(path)) return undefined;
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

export default defineConfig({
  plugins: [bundledTests],
  resolve: {
    alias: Object.entries(tsconfig.compilerOptions.paths).map(([name, [path]]) => ({
      find: new RegExp(`^${name}$`),
      replacement: fileURLToPath(new URL(path, import.meta.url)),
    })),
  },
  test: {
    include: ['{apps,libs,tools}/**/*.test.ts'],
    // Long enough for a loaded machine: these limits only turn a hang into a failure.
    testTimeout: 120_000,
    hookTimeout: 120_000,
    // The default leaves a core idle, and many tests spend their time waiting for a process.
    maxWorkers: availableParallelism(),
  },
});
