/** Two hosts are two network namespaces, joined by a veth pair and to nothing else. */
import { execFileSync, spawnSync } from 'node:child_process';
import { chmodSync, readFileSync } from 'node:fs';
import { afterAll, beforeAll, expect, test } from 'vitest';
import { scratchFolder } from '@eic/testing';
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
const DEVICE = 'eic0';
const HOSTS = [1, 2].map((number) => ({
  name: `eic-${process.pid}-${number}`,
  address: `10.77.0.${number}`,
}));
const [FIRST, SECOND] = HOSTS;
const SSH = folder.path('enter-host');

/** Takes ssh's arguments. MPI tells hosts apart by name, so each gets its own. */
const SSH_SCRIPT = `#!/bin/sh
while [ "\${1#-}" != "$1" ]; do shift; done
case $1 in
${HOSTS.map(({ name, address }) => `  ${address}) name=${name} ;;`).join('\n')}
  *) echo "no such host: $1" >&2; exit 255 ;;
esac
shift
exec ip netns exec "$name" unshare --uts sh -c "hostname $name; $*"
`;

const made: string[] = [];
let obstacle: string | undefined;

function ip(line: string): string {
  return execFileSync('ip', line.split(' '), { encoding: 'utf8', stdio: 'pipe' });
}

beforeAll(() => {
  try {
    for (const { name } of HOSTS) {
      ip(`netns add ${name}`);
      made.push(name);
    }
    ip(`-n ${FIRST.name} link add ${DEVICE} type veth peer name ${DEVICE} netns ${SECOND.name}`);
    ip(`netns exec ${SECOND.name} unshare --uts true`);
  } catch (error) {
    obstacle = (error as Error).message.trim().replaceAll('\n', ': ');
    return;
  }
  for (const { name, address } of HOSTS) {
    ip(`-n ${name} address add ${address}/24 dev ${DEVICE}`);
    for (const device of ['lo', DEVICE]) ip(`-n ${name} link set ${device} up`);
  }
  chmodSync(folder.write('enter-host', SSH_SCRIPT), 0o755);
  alone(folder, 'generate kron kron.eicg --scale 15');
});

afterAll(() => {
  for (const name of made) spawnSync('ip', ['netns', 'delete', name]);
});

function bytesSentByHosts(): number[] {
  return HOSTS.map(
    ({ name }) => JSON.parse(ip(`-n ${name} -json -stats link show ${DEVICE}`))[0].stats64.tx.bytes,
  );
}

const ADDRESSES = HOSTS.map(({ address }) => address).join(',');

test.for([
  {
    ...MPICH,
    // UCX would find that the two hosts share their memory.
    overTcp: `-hosts ${ADDRESSES} -iface ${DEVICE} -genv UCX_TLS tcp,self -genv UCX_NET_DEVICES ${DEVICE} -launcher ssh -launcher-exec`,
  },
  {
    ...OPEN_MPI,
    overTcp: `--host ${ADDRESSES} --bind-to none --mca pml ob1 --mca btl tcp,self --mca plm_rsh_agent`,
  },
])('$program runs a rank on each of two hosts, over TCP', async (launcher, context) => {
  need(context, launcher);
  if (obstacle) skipAloud(context.skip, `network namespaces cannot be made (${obstacle})`);
  const line = 'kron.eicg --random-sources 3';
  const before = bytesSentByHosts();
  const job = (rest: string): ReturnType<typeof launch> =>
    launch(
      folder,
      launcher,
      [...launcher.overTcp.split(' '), SSH, ...ranks(2, `${line} ${rest}`)],
      ['ip', 'netns', 'exec', FIRST.name],
    );
  // Verifying and writing rows send much more than the search does, and would hide it.
  const searched = await job('--format none --stats stats.json');
  expect(searched.status, searched.stderr).toBe(0);

  const { searches } = JSON.parse(readFileSync(folder.path('stats.json'), 'utf8'));
  bytesSentByHosts().forEach((after, rank) => {
    const claimed = searches.reduce((sum: number, search) => sum + search.ranks[rank].bytesSent, 0);
    // Far more than launching sends.
    expect(claimed).toBeGreaterThan(200_000);
    expect(after - before[rank]).toBeGreaterThan(claimed);
  });

  const written = await job('--verify');
  expect(written.status, written.stderr).toBe(0);
  expectSameDistances(written.stdout, alone(folder, `solve ${line}`));
});
