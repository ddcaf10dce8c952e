/** Other launchers and libraries than Debian's. */
import { join } from 'node:path';
import { beforeAll, expect, test } from 'vitest';
import { TOWN, eic, scratchFolder } from '@eic/testing';
import {
  MPICH,
  OPEN_MPI,
  alone,
  expectSameDistances,
  launch,
  need,
  ranks,
  skipAloud,
} from './mpi-helpers.js';

const folder = scratchFolder();

beforeAll(() => void alone(folder, `convert ${TOWN} town.eicg`));

/** The folder of an MPI from conda-forge, which `.ci/run` installs where it can. */
function prefixIn(variable, { skip }) {
  return process.env[variable] ?? skipAloud(skip, `${variable} is not set`);
}

test.for([
  ['EIC_TEST_OPENMPI', OPEN_MPI.flags],
  ['EIC_TEST_MPICH', []],
])('the library beside the launcher in %s is found, and ends cleanly', async ([variable, flags], context) => {
  const prefix = prefixIn(variable, context);
  const launcher = { program: join(prefix, 'bin/mpiexec'), flags };
  const { status, stdout, stderr } = await launch(
    folder,
    launcher,
    ranks(2, 'town.eicg -s 1 -q -o rows.tsv --stats -'),
  );
  expect(status, stderr).toBe(0);
  expect(JSON.parse(stdout)).toMatchObject({ ranks: 2, mpiLibrary: expect.stringContaining(prefix) });
  expect(JSON.parse(stdout).searches[0].distanceSum).toBe(8995);
});

test("MPI 5's standard ABI is refused by name", (context) => {
  const env = { EIC_MPI_LIBRARY: join(prefixIn('EIC_TEST_MPICH', context), 'lib/libmpi_abi.so') };
  expect(eic(folder, ['solve', '--mpi', 'town.eicg'], { env })).toMatchObject({
    status: 1,
    stderr: expect.stringContaining('standard ABI'),
  });
});

test("the loader's own error is kept", () => {
  const env = { EIC_MPI_LIBRARY: folder.write('text.so', 'x'.repeat(100)) };
  expect(eic(folder, ['solve', '--mpi', 'town.eicg'], { env }).stderr).toMatch(/text\.so: .*(ELF|mach-o)/);
});

test.for([
  ['srun --mpi=none', { SLURM_STEP_NUM_TASKS: '4', SLURM_PROCID: '0', SLURM_NTASKS: '4' }, 2],
  ['a PMIx launcher', { PMIX_RANK: '1', EIC_MPI_LIBRARY: 'libmpich.so.12' }, 2],
  ['a batch script without srun', { SLURM_PROCID: '0', SLURM_NTASKS: '4' }, 0],
])('a rank that is alone, with the variables of %s', ([, env, status], context) => {
  need(context, MPICH);
  const run = eic(folder, ['solve', '--mpi', 'town.eicg', '-q'], {
    env: { EIC_MPI_LIBRARY: 'libmpich.so.12', ...env },
  });
  expect(run.status, run.stderr).toBe(status);
  expect(run.stderr.includes('would run alone')).toBe(status !== 0);
});

test('a huge weight is an overflow only if a distance overflows', async (context) => {
  need(context, MPICH);
  folder.write('huge.txt', '1 2 1e308\n1 3 1\n');
  folder.write('far.txt', '1 2 1e308\n2 3 1e308\n');
  for (const name of ['huge', 'far']) alone(folder, `convert ${name}.txt ${name}.eicg`);
  expectSameDistances(
    (await launch(folder, MPICH, ranks(2, 'huge.eicg -s 1 -q'))).stdout,
    alone(folder, 'solve huge.eicg -s 1'),
  );
  expect((await launch(folder, MPICH, ranks(2, 'far.eicg -s 1 -q'))).messages).toEqual([
    expect.stringMatching(/too large|overflow/),
  ]);
});
