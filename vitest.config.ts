import { availableParallelism } from 'node:os';
import { fileURLToPath } from 'node:url';
import { defineConfig } from 'vitest/config';
import tsconfig from './tsconfig.base.json' with { type: 'json' };

export default defineConfig({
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
    passWithNoTests: true,
  },
});
