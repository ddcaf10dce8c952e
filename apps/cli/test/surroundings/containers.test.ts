/** Real namespaces where the system lets us make them, and otherwise a preloaded stand-in for the system's answer. */
import { spawnSync } from 'node:child_process';
import { describe, expect, test } from 'vitest';
import { TOWN, eic, shell } from '@eic/testing';
import { OLD, contentOf, scratch, soundOutput } from './faults.js';

const UNSHARE = 'unshare --map-root-user --mount --pid --fork --mount-proc';
const hasNamespaces = spawnSync('sh', ['-c', `${UNSHARE} mount -t tmpfs none /tmp`]).status === 0;

function withPreload(folder, code, args, env = {}) {
  const preload = scratch.fresh().write('preload.cjs', `const fs = require('node:fs'); ${code}`);
  return eic(folder, args, { env: { NODE_OPTIONS: `--require "${preload}"`, ...env } });
}

function withGroup(files, args, constrained = 0) {
  const code = `const files = ${JSON.stringify(files)}, read = fs.readFileSync;
    fs.readFileSync = (path, ...rest) => /cgroup/.test(path) ? (files[path] ?? '') : read(path, ...rest);
    require('node:os').availableParallelism = () => 64;
    process.constrainedMemory = () => ${constrained};`;
  return withPreload(scratch.fresh(), code, args);
}

describe('with recorded control groups', () => {
  const large = scratch.write('large.gr', 'p sp 1000000 1\na 1 2 1\n');

  test("a parent's memory limit counts", () => {
    const files = { '/proc/self/cgroup': '0::/job/task\n', '/sys/fs/cgroup/job/memory.max': `${2 ** 24}\n` };
    expect(withGroup(files, ['convert', large, '/dev/null']).stderr).toContain('16 MiB can be had');
  });

  test('a soft limit refuses nothing', () => {
    const files = {
      '/proc/self/cgroup': '5:memory:/\n',
      '/sys/fs/cgroup/memory/memory.soft_limit_in_bytes': `${2 ** 24}\n`,
    };
    expect(withGroup(files, ['convert', large, '/dev/null'], 2 ** 24).status).toBe(0);
  });

  test('the quota sets the number of workers', () => {
    const files = { '/proc/self/cgroup': '0::/\n', '/sys/fs/cgroup/cpu.max': '300000 100000\n' };
    expect(withGroup(files, ['generate', 'kron', 'g.eicg', '--scale', '15']).stderr).toContain(
      'on 3 threads',
    );
  });
});

test('an output is replaced where its mode cannot be set', () => {
  const folder = scratch.fresh();
  folder.write('out', OLD);
  const refusing = "fs.fchmodSync = () => { throw Object.assign(new Error('EPERM'), { code: 'EPERM' }); };";
  expect(withPreload(folder, refusing, ['convert', TOWN, 'out']).status).toBe(0);
  expect(contentOf(folder)).toBe(soundOutput(['convert', TOWN, 'out']));
});

test('the folder is synced once the graph is in it', () => {
  const spy = `const sync = fs.fsyncSync;
    fs.fsyncSync = (file) => { console.log(fs.fstatSync(file).isDirectory(), fs.existsSync('out')); sync(file); };`;
  expect(withPreload(scratch.fresh(), spy, ['convert', TOWN, 'out']).stdout).toBe('true true\n');
});

test.runIf(process.platform === 'linux')('temporary files avoid a /tmp that lies in memory', () => {
  const tmpfs = `fs.statfsSync = (path) => ({ type: path === '/tmp' ? 0x01021994 : 0xef53 });
    const open = fs.openSync;
    fs.openSync = (path, flags, ...rest) => { if (/^(.var)?.tmp($|..eic-)/.test(path)) console.error(path); return open(path, flags, ...rest); };`;
  expect(withPreload(scratch.fresh(), tmpfs, ['info', TOWN, '-q'], { TMPDIR: '/tmp' }).stderr).toMatch(
    /^\/var\/tmp/,
  );
});

describe.runIf(hasNamespaces)('in a container', () => {
  test.each([
    ['TERM', 143],
    ['INT', 130],
  ])('SIG%s ends the first process, even while it waits for input', (signal, status) => {
    // Opening the pipe returns once eic has opened it too, by when it handles signals.
    const script = `mkfifo pipe
      ${UNSHARE} sh -c '(exec 3> pipe; kill -${signal} 1; sleep 20) & exec "$NODE" "$PROGRAM" convert pipe out'`;
    const folder = scratch.fresh();
    expect(shell(folder, script).status).toBe(status);
    expect(folder.list()).toEqual(['pipe']);
  });

  test('an output that is a mount point is overwritten', () => {
    const folder = scratch.fresh();
    for (const name of ['out', 'outside']) folder.write(name, OLD);
    const script = `${UNSHARE} sh -c 'mount --bind outside out && "$NODE" "$PROGRAM" convert "$TOWN" out -q'`;
    expect(shell(folder, script)).toMatchObject({ status: 0, stderr: '' });
    expect(contentOf(folder, 'outside')).toBe(soundOutput(['convert', TOWN, 'out']));
    expect(folder.list()).toEqual(['out', 'outside']);
  });

  test('the draft of a run outside it is not swept', () => {
    const script = `set -e; export EIC_NATIVE=0; echo 1 2 3 > g.e; mkfifo g.v
      eic convert g.e first -q & exec 3> g.v
      ${UNSHARE} "$NODE" "$PROGRAM" convert "$TOWN" second -q; printf '1\\n2\\n' >&3; exec 3>&-; wait $!`;
    expect(shell(scratch.fresh(), script)).toMatchObject({ status: 0, stderr: '' });
  });
});
