/** Hands inputs to a child process, and replaces it when it hangs, crashes or swells. */
import { fork } from 'node:child_process';
import type { ChildProcess } from 'node:child_process';
import { once } from 'node:events';
import { existsSync, readFileSync } from 'node:fs';
import type { Case, CaseOutcome } from './case.js';

const MAX_MIB = 1500;
const POLL_MS = 100;

export class Watchdog {
  private child?: ChildProcess;
  private said = '';

  constructor(
    private readonly folder: string,
    private readonly patienceMs = 10_000,
    private readonly script: URL | string = new URL('child.ts', import.meta.url),
  ) {}

  async ready(): Promise<ChildProcess> {
    return (this.child ??= await this.start());
  }

  async run(input: Case): Promise<CaseOutcome> {
    const child = await this.ready();
    return new Promise((resolve) => {
      const finish = (outcome: CaseOutcome): void => {
        clearInterval(timer);
        child.off('message', finish).off('close', crashed);
        resolve(outcome);
      };
      const fail = (fault: string): void => {
        this.stop();
        finish({ verdict: 'faults', fault });
      };
      const crashed = (code: number | null, signal: string | null): void =>
        fail(`crash (${signal ?? code})\n${this.said}`);
      // Counting polls, unlike reading a clock, does not blame the input when the whole machine pauses.
      let waitedMs = 0;
      const timer = setInterval(() => {
        if (residentMib(child) > MAX_MIB) fail('runaway memory');
        else if ((waitedMs += POLL_MS) > this.patienceMs) fail('hang');
      }, POLL_MS);
      child
        .on('message', finish)
        .on('close', crashed)
        .send(input, () => undefined);
    });
  }

  stop(): void {
    this.child?.kill('SIGKILL');
    this.child = undefined;
  }

  private async start(): Promise<ChildProcess> {
    const child = fork(this.script, [this.folder], {
      execArgv: ['--import', 'tsx'],
      serialization: 'advanced',
      stdio: ['ignore', 'ignore', 'pipe', 'ipc'],
    });
    this.said = '';
    child.stderr?.on('data', (text: Buffer) => (this.said = (this.said + text.toString()).slice(-4000)));
    const [first] = (await Promise.race([once(child, 'message'), once(child, 'close')])) as unknown[];
    if (first !== 'ready') throw new Error(`the child did not start:\n${this.said}`);
    return child;
  }
}

/** 0 where there is no /proc. */
function residentMib({ pid }: ChildProcess): number {
  const path = `/proc/${pid}/status`;
  return existsSync(path) ? Number(/VmRSS:\s*(\d+)/.exec(readFileSync(path, 'utf8'))?.[1] ?? 0) / 1024 : 0;
}
