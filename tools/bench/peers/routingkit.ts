/** RoutingKit on one graph, through the program in routingkit_driver.cpp. It stays up, so that rounds can take turns. */
import { spawn } from 'node:child_process';
import { createInterface } from 'node:readline';

export interface TimedSum {
  ms: number;
  /** Of the finite distances. */
  sum: number;
}

export type RoutingKit = (command: 'contract' | 'routes' | 'table', pairsFile?: string) => Promise<TimedSum>;

export async function withRoutingKit<T>(
  program: string | undefined,
  wsg: string,
  use: (ask?: RoutingKit) => Promise<T>,
): Promise<T> {
  if (program === undefined) return use();
  const child = spawn(program, [wsg], { stdio: ['pipe', 'pipe', 'inherit'] });
  const lines = createInterface(child.stdout)[Symbol.asyncIterator]();
  try {
    return await use(async (command, pairsFile = '') => {
      child.stdin.write(`${command} ${pairsFile}\n`);
      const line = await lines.next();
      if (line.done) throw new Error(`${program} ended without an answer`);
      const [ms, sum] = line.value.split(' ').map(Number);
      return { ms, sum };
    });
  } finally {
    child.stdin.end();
  }
}
