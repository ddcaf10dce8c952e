import { spawnSync } from 'node:child_process';
import { join } from 'node:path';
import { fileURLToPath } from 'node:url';
import { buildSync } from 'esbuild';
import { describe, expect, test } from 'vitest';
import { ROOT, scratchFolder } from '@eic/testing';
import { libc } from '../src/libc.js';

const program = scratchFolder().path('ending.cjs');
buildSync({
  entryPoints: [fileURLToPath(new URL('ending.ts', import.meta.url))],
  outfile: program,
  bundle: true,
  platform: 'node',
  define: { 'import.meta.url': JSON.stringify(join(ROOT, 'package.json')) },
});

/** Whether an unguarded run aborts depends on timing, so each is made several times. */
const RUNS = 3;

describe.skipIf(!libc()).each(['loading', 'calling'])('a worker that is %s the addon', (moment) => {
  test.each(['terminate', 'exit', 'idle', 'error', 'host exit', 'host terminate', 'host idle'])(
    'is ended by %s without aborting the process',
    (ending) => {
      for (let run = 0; run < RUNS; run++) {
        const env = { ...process.env, NODE_EXTRA_CA_CERTS: undefined };
        const { status, signal, stderr } = spawnSync(process.execPath, [program, moment, ending], {
          encoding: 'utf8',
          timeout: 20_000,
          env,
        });
        expect({ status, signal }, stderr).toEqual({ status: 0, signal: null });
      }
    },
  );
});
