/** What every suite works with: the options, the graphs, and ways to run a program. */
import { spawn } from 'node:child_process';
import { existsSync, mkdirSync, readFileSync } from 'node:fs';
import { join, resolve } from 'node:path';

export interface SuiteOptions {
  /** The folder that holds GAPBS's `sssp`, `bfs` and `converter`. */
  gapbs?: string;
  /** A real road graph, in any format that eic reads. */
  road?: string;
  /** A larger one, which also gets one-way streets and decimal weights. */
  city?: string;
  /** The city's, as DIMACS. */
  coordinates?: string;
  /** Real graphs without weights. */
  unweighted?: string[];
  /** An extract of OpenStreetMap, as PBF. */
  extract?: string;
  /** The program of peers/routingkit_driver.cpp. */
  routingkit?: string;
  /** A built checkout of an earlier eic. */
  before?: string;
  /** A Python that has NetworKit. */
  networkit?: string;
  data: string;
  threads: number;
  rounds: number;
  python: string;
  mpiexec: string;
  /** Taken off every scale. */
  shrink: number;
}

export interface ProcessMeasurement {
  ms: number;
  stdout: string;
  /** The most private memory seen, in bytes, if it was watched. */
  privateBytes: number;
}

export const WATCH_EVERY_MS = 10;
const MIN_SCALE = 6;

export class Bench {
  constructor(readonly options: SuiteOptions) {
    mkdirSync(options.data, { recursive: true });
  }

  /** The scale to use where a full run uses `full`. */
  scale(full: number): number {
    return Math.max(MIN_SCALE, full - this.options.shrink);
  }

  /** For figures that are slow to sample. */
  roundsUpTo(max: number): number {
    return Math.min(max, this.options.rounds);
  }

  path(name: string): string {
    return resolve(this.options.data, name);
  }

  /** A file in the data folder. `make` is called only if it is not there yet. */
  async file(name: string, make: (path: string) => Promise<unknown>): Promise<string> {
    if (!existsSync(this.path(name))) await make(this.path(name));
    return this.path(name);
  }

  /** `extension` picks the format. */
  generated(kind: string, scale: number, weights = '', extension = 'eicg', edgeFactor = 16): Promise<string> {
    const name = `${[kind, scale, edgeFactor, weights].filter(Boolean).join('-')}.${extension}`;
    const recipe = [
      '--scale',
      `${scale}`,
      '--edge-factor',
      `${edgeFactor}`,
      ...(weights ? ['--weights', weights] : []),
    ];
    return this.file(name, (path) => this.eic(['generate', kind, path, ...recipe]));
  }

  /** Undefined if it is missing. */
  peer(program: 'sssp' | 'bfs' | 'converter'): string | undefined {
    const path = this.options.gapbs && join(this.options.gapbs, program);
    return path && existsSync(path) ? path : undefined;
  }

  eic(args: readonly string[], watchMemory = false): Promise<ProcessMeasurement> {
    return this.run(
      process.execPath,
      ['dist/eic.cjs', ...args, '--threads', `${this.options.threads}`, '--quiet'],
      watchMemory,
    );
  }

  /** Wall time from before the process starts until it has ended. Throws if it fails. */
  run(program: string, args: readonly string[], watchMemory = false): Promise<ProcessMeasurement> {
    // Node 20 parses extra certificates before it runs anything. That is the machine's set-up, not eic's work.
    const env = {
      ...process.env,
      OMP_NUM_THREADS: `${this.options.threads}`,
      NODE_EXTRA_CA_CERTS: undefined,
    };
    const start = performance.now();
    const child = spawn(program, args, { env, stdio: ['ignore', 'pipe', 'inherit'] });
    const run: ProcessMeasurement = { ms: 0, stdout: '', privateBytes: 0 };
    const watch = (): number => (run.privateBytes = Math.max(run.privateBytes, privateBytesOf(child.pid)));
    const watcher = watchMemory ? setInterval(watch, WATCH_EVERY_MS) : undefined;
    child.stdout.setEncoding('utf8').on('data', (text: string) => (run.stdout += text));
    return new Promise<ProcessMeasurement>((done, fail) => {
      child.on('error', fail).on('close', (code) => {
        if (code === 0) done({ ...run, ms: performance.now() - start });
        else fail(new Error(`${program} ${args.join(' ')} failed with ${code}`));
      });
    }).finally(() => clearInterval(watcher));
  }
}

/** Resident memory that no file backs. Linux only; 0 once the process has gone. */
export function privateBytesOf(pid: number | undefined): number {
  try {
    const status = readFileSync(`/proc/${pid}/status`, 'utf8');
    return [...status.matchAll(/^Rss(?:Anon|Shmem):\s*(\d+)/gm)].reduce(
      (sum, match) => sum + 1024 * Number(match[1]),
      0,
    );
  } catch {
    return 0;
  }
}
