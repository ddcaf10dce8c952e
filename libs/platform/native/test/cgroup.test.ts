/** Recorded settings, since a test cannot put itself into a control group. */
import { expect, test } from 'vitest';
import { readGroupLimits } from '../src/cgroup.js';

const limitsOf = (membership, files) =>
  readGroupLimits((path) =>
    path === '/proc/self/cgroup' ? membership : (files[path.replace('/sys/fs/cgroup', '')] ?? ''),
  );

test("Slurm's limit on the job holds for its tasks", () => {
  const files = {
    '/slurm/job_7/memory.max': '1073741824\n',
    '/slurm/job_7/step_0/memory.max': 'max\n',
    '/slurm/job_7/step_0/task_0/memory.max': 'max\n',
    '/slurm/job_7/step_0/task_0/cpu.max': 'max 100000\n',
  };
  expect(limitsOf('0::/slurm/job_7/step_0/task_0\n', files)).toEqual({
    memoryBytes: 2 ** 30,
    softBytes: [],
    cores: Infinity,
  });
});

test('docker run --cpus 2.5, on version 2', () => {
  expect(limitsOf('0::/\n', { '/cpu.max': '250000 100000\n' })).toMatchObject({
    memoryBytes: Infinity,
    cores: 2.5,
  });
});

test("on version 1 a soft limit is no limit, and a container's own group is the top", () => {
  const files = {
    '/memory/memory.limit_in_bytes': '9223372036854771712\n',
    '/memory/memory.soft_limit_in_bytes': '134217728\n',
    '/cpu/cpu.cfs_quota_us': '200000\n',
    '/cpu/cpu.cfs_period_us': '100000\n',
  };
  const limits = limitsOf('9:cpuset:/other\n5:memory:/docker/ab\n3:cpu,cpuacct:/docker/ab\n0::/\n', files);
  expect(limits).toEqual({ memoryBytes: 9223372036854771712, softBytes: [2 ** 27], cores: 2 });
});

test('a system without groups has no limits', () => {
  expect(limitsOf('', {})).toEqual({ memoryBytes: Infinity, softBytes: [], cores: Infinity });
});
