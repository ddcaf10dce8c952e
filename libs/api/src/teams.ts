import { createRequire } from 'node:module';
import { availableParallelism } from 'node:os';
import { InlineTeam, MOST_THREADS, ThreadTeam } from '@eic/parallel';
import type { Team } from '@eic/parallel';

export interface ThreadOptions {
  /** Default: the cores available, and no workers at all for a small graph. */
  threads?: number;
}

export function defaultThreads(): number {
  return Math.min(availableParallelism(), MOST_THREADS);
}

/** The package's `imports` name the built workers, so they are found from the source and from any bundle. */
export function startTeam(worker: 'convert' | 'solve', { threads }: ThreadOptions, small: boolean): Team {
  if (small && (threads ?? 1) === 1) return new InlineTeam();
  const entry = createRequire(import.meta.url).resolve(`#${worker}-worker`);
  return new ThreadTeam(threads ?? defaultThreads(), entry);
}

export async function withTeam<T>(team: Team, work: (team: Team) => Promise<T>): Promise<T> {
  try {
    return await work(team);
  } finally {
    await team.close();
  }
}
