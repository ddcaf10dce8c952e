import { existsSync, readFileSync, readdirSync, readlinkSync, statSync } from 'node:fs';
import { beforeAll, describe, expect, test, vi } from 'vitest';
import { asDimacs, eic, makeGraph, scratchFolder } from '@eic/testing';
import type { Folder } from '@eic/testing';
import { LAUNCHERS, MPICH, OPEN_MPI, alone, launch, need, ranks } from './mpi-helpers.js';
import type { Ended, Launcher } from './mpi-helpers.js';

const folder = scratchFolder();
/** What the docs promise, and several times what it takes. */
const ENDS_WITHIN_MS = 10_000;
const NO_LIBRARY = ['env', `EIC_MPI_LIBRARY=${folder.path('missing.so')}`];

beforeAll(() => {
  alone(folder, 'generate kron kron.eicg --scale 14');
  folder.write('star.gr', asDimacs(makeGraph('star', 'equal', 1000, 1)));
  alone(folder, 'convert star.gr star.eicg');
});

/** Copies a graph, and lets `change` at the bytes of its sections. */
function altered(graph: string, copy: string, change: (section: (name: string) => Buffer) => void): void {
  const bytes = readFileSync(folder.path(graph));
  const { sections } = JSON.parse(alone(folder, `info ${graph} --json`));
  change((name) => {
    const { offset, bytes: length } = sections.find((each: { name: string }) => each.name === name);
    return bytes.subarray(offset, offset + length);
  });
  folder.write(copy, bytes);
}

/** `job` is given the option that names an output file. */
async function expectFailure(
  launcher: Launcher,
  job: (output: string) => string[],
  status: number,
  message: RegExp,
): Promise<Ended> {
  const outputs = folder.fresh();
  const start = performance.now();
  const ended = await launch(folder, launcher, job(`-o ${outputs.path('rows.tsv')}`));
  expect(performance.now() - start).toBeLessThan(ENDS_WITHIN_MS);
  expect(ended).toMatchObject({ status, messages: [expect.stringMatching(message)] });
  expect(outputs.list()).toEqual([]);
  return ended;
}

describe('wrong usage gets exit code 2 and one message', () => {
  test.for([
    ['--algorithm dijkstra', /--algorithm dijkstra does not work with --mpi/, OPEN_MPI],
    ['--nearest', /--nearest does not work with --mpi/, MPICH],
    ['-t 2', /--target does not work with --mpi/, MPICH],
    ['--targets list.txt', /--targets does not work with --mpi/, MPICH],
    ['--stable-parents', /--stable-parents does not work with --mpi/, MPICH],
    ['--reverse', /--reverse does not work with --mpi/, MPICH],
    ['--format dimacs', /--format dimacs does not work with --mpi/, MPICH],
    ['--threads 2', /--threads does not work with --mpi/, MPICH],
    ['--no-such-option', /unknown option '--no-such-option'/, MPICH],
    ['-s nobody', /"nobody"/, MPICH],
  ] as const)('%s', async ([flags, message, launcher], context) => {
    need(context, launcher);
    await expectFailure(launcher, (output) => ranks(2, `star.eicg ${flags} ${output}`), 2, message);
  });

  test('a graph that is not .eicg', async (context) => {
    need(context, MPICH);
    await expectFailure(
      MPICH,
      (output) => ranks(2, `star.gr ${output}`),
      2,
      /star\.gr: --mpi needs an \.eicg/,
    );
  });

  test("the other MPI's library", async (context) => {
    for (const launcher of LAUNCHERS) need(context, launcher);
    const wrapper = ['env', 'EIC_MPI_LIBRARY=libmpich.so.12'];
    await expectFailure(OPEN_MPI, (output) => ranks(2, `star.eicg ${output}`, wrapper), 2, /does not belong/);
  });
});

test('without an MPI library, it says what to install', () => {
  const env = { EIC_MPI_LIBRARY: folder.path('missing.so') };
  expect(eic(folder, ['solve', 'star.eicg', '--mpi'], { env })).toMatchObject({
    status: 1,
    stdout: '',
    stderr: expect.stringMatching(/^eic: .*missing\.so.*\n +Install MPICH or Open MPI.*\n$/),
  });
});

test("a rank that alone has no library ends the job, though MPICH's launcher would wait", async (context) => {
  need(context, MPICH);
  const job = (output: string): string[] => [
    ...ranks(1, `star.eicg ${output}`),
    ':',
    ...ranks(1, 'star.eicg', NO_LIBRARY),
  ];
  await expectFailure(MPICH, job, 1, /none loads on rank 1/);
});

// The last arc leads from a leaf that rank 1 owns back to the hub. Without pulls, only the verifier reads it.
test.for([
  ['lighter', 1, MPICH],
  ['heavier', 9, OPEN_MPI],
] as const)('--verify rejects a result when an edge is %s one way', async ([, weight, launcher], context) => {
  need(context, launcher);
  altered('star.eicg', 'lopsided.eicg', (section) => {
    const weights = section('network.weights');
    expect(weights.at(-1)).toBe(3);
    weights[weights.length - 1] = weight;
  });
  const job = (output: string): string[] =>
    ranks(2, `lopsided.eicg -s 1 --no-check --no-pull --verify ${output}`);
  await expectFailure(launcher, job, 4, /the result is wrong/);
});

test('a flipped bit in arcs that only rank 1 owns is caught there', async (context) => {
  need(context, MPICH);
  altered('kron.eicg', 'flipped.eicg', (section) => {
    // Of two ranks, the second owns the vertices from 512 to 1535.
    section('network.targets')[4 * section('network.offsets').readUInt32LE(4 * 900)] ^= 1;
  });
  const job = (output: string): string[] => ranks(2, `flipped.eicg ${output}`);
  await expectFailure(MPICH, job, 1, /flipped\.eicg: on rank 1: the file is damaged: the checksum/);
});

/** Whether a process has written to a file in the folder, which need not have a name yet. */
function hasWritten(pid: number, outputs: Folder): boolean {
  return readdirSync(`/proc/${pid}/fd`)
    .map((descriptor) => `/proc/${pid}/fd/${descriptor}`)
    .some((link) => readlinkSync(link).startsWith(outputs.root) && statSync(link).size > 0);
}

/** A zombie has ended too: a container may have nobody to reap it. */
function isRunning(pid: number): boolean {
  return existsSync(`/proc/${pid}/exe`);
}

describe.for(LAUNCHERS)('under $program, the whole job ends', (launcher) => {
  const withLastRankOn =
    (graph: string) =>
    (output: string): string[] => [
      ...ranks(2, `star.eicg ${output}`),
      ':',
      ...ranks(1, `${graph} ${output}`),
    ];

  test('when no rank has an MPI library', async (context) => {
    need(context, launcher);
    await expectFailure(
      launcher,
      (output) => ranks(3, `star.eicg ${output}`, NO_LIBRARY),
      1,
      /needs an MPI library/,
    );
  });

  test('when a rank sees a file that differs in one weight', async (context) => {
    need(context, launcher);
    folder.write('other.gr', readFileSync(folder.path('star.gr'), 'utf8').replace('a 1 500 3', 'a 1 500 4'));
    alone(folder, 'convert other.gr other.eicg');
    await expectFailure(launcher, withLastRankOn('other.eicg'), 1, /rank 2 sees a different file/);
  });

  test('when a rank lacks the file', async (context) => {
    need(context, launcher);
    await expectFailure(launcher, withLastRankOn('absent.eicg'), 1, /absent\.eicg: on rank 2: /);
  });

  test.for([0, 1])('when rank %i is killed while rows are being written', async (victim, context) => {
    need(context, launcher);
    const [outputs, pids] = [folder.fresh(), folder.fresh()];
    const notePid = ['sh', '-c', 'echo $$ > "$0/${OMPI_COMM_WORLD_RANK:-$PMI_RANK}"; exec "$@"', pids.root];
    const pidOf = (rank: number): number => Number(readFileSync(pids.path(`${rank}`), 'utf8'));
    const line = `kron.eicg --random-sources 5000 -o ${outputs.path('rows.npy')}`;
    const job = launch(folder, launcher, ranks(2, line, notePid));
    await vi.waitFor(() => expect(hasWritten(pidOf(0), outputs)).toBe(true), 30_000);

    process.kill(pidOf(victim), 'SIGKILL');
    const killed = performance.now();
    const { status, messages } = await job;
    await vi.waitFor(() => expect(isRunning(pidOf(1 - victim))).toBe(false), ENDS_WITHIN_MS);
    expect(performance.now() - killed).toBeLessThan(ENDS_WITHIN_MS);
    expect(status).not.toBe(0);
    expect(messages.length).toBeLessThanOrEqual(1);
    expect(outputs.list()).toEqual([]);
  });
});
