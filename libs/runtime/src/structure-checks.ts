/** The rules of the format, checked by a pool's workers. */
import { structureFault, structureRules, trusted } from '@eic/eicg';
import { damaged } from '@eic/graph';
import { defineJob } from '@eic/parallel';
import type { WorkerPool } from '@eic/parallel';
import { received } from './mapped-file.js';
import type { MappedFile } from './mapped-file.js';

/** Throws unless the file keeps the format's rules, whatever its checksums say. */
export async function checkStructure(
  file: MappedFile,
  pool: WorkerPool,
  { symmetry = true } = {},
): Promise<void> {
  for (const rule of structureRules({ symmetry })) {
    const fault = (await pool.all(structureJob, { file, rule })).find(Boolean);
    if (fault) throw damaged(fault);
  }
}

export const structureJob = defineJob(
  'structure',
  ({ file, rule }: { file: MappedFile; rule: number }, comm): string | undefined =>
    structureFault(trusted(received(file)), rule, comm),
);
