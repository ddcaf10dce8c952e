/** The limits of this process's control group. One that is set on a group above it, as Slurm does, holds as well. */
import { readFileSync } from 'node:fs';
import { dirname } from 'node:path/posix';

export interface GroupLimits {
  /** Past this, the process is killed. */
  memoryBytes: number;
  /** Past these, it is only slowed. */
  softBytes: number[];
  cores: number;
}

const ROOT = '/sys/fs/cgroup';

let limits: GroupLimits | undefined;

export function groupLimits(): GroupLimits {
  return (limits ??= readGroupLimits(readIfThere));
}

/** `read` gives the empty text for a file that is not there. */
export function readGroupLimits(read: (path: string) => string): GroupLimits {
  const memberships = [...read('/proc/self/cgroup').matchAll(/^\d+:([^:]*):(\/.*)$/gm)];
  // Version 1 has a tree for each controller. A container sees only the top of its own, so missing levels are usual.
  const levels = (controller: string): string[] => {
    const own = memberships.find(([, controllers]) => controllers.split(',').includes(controller));
    let path = (own ?? memberships.find(([, controllers]) => controllers === ''))?.[2];
    if (path === undefined) return [];
    const paths = [path];
    while (path !== '/') paths.push((path = dirname(path)));
    return paths.map((level) => `${ROOT}${own ? `/${controller}` : ''}${level === '/' ? '' : level}`);
  };
  // No limit is spelt "max", or -1.
  const limitIn = (text: string): number => (Number(text) > 0 ? Number(text) : Infinity);
  const memory = (...files: string[]): number[] =>
    levels('memory').map((folder) => limitIn(read(`${folder}/${files[0]}`) || read(`${folder}/${files[1]}`)));
  const shares = levels('cpu').map((folder) => {
    const both = read(`${folder}/cpu.max`);
    const [quota, period] = both
      ? both.split(' ')
      : ['quota', 'period'].map((part) => read(`${folder}/cpu.cfs_${part}_us`));
    return limitIn(quota) / (Number(period) || 1);
  });
  return {
    memoryBytes: Math.min(...memory('memory.max', 'memory.limit_in_bytes')),
    softBytes: memory('memory.high', 'memory.soft_limit_in_bytes').filter(Number.isFinite),
    cores: Math.min(...shares),
  };
}

export function readIfThere(path: string): string {
  try {
    return readFileSync(path, 'latin1');
  } catch {
    return '';
  }
}
