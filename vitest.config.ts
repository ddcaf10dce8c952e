import { availableParallelism } from 'node:os';
import { fileURLToPath } from 'node:url';
import { defineConfig } from 'vitest/config';

export default defineConfig({
  resolve: {
    alias: [
      { find: /^@eic\/(\w+)$/, replacement: fileURLToPath(new URL('libs/$1/src/index.ts', import.meta.url)) },
    ],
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
