import { Command, InvalidArgumentError } from 'commander';
import { CONTENDERS, DEFAULT_CONTENDERS, bench, benchTables, textTables } from '@eic/api';
import type { Contender, GraphBench, Method } from '@eic/api';
import { badUsage, counted, quote } from '@eic/graph';
import { writeText } from '@eic/io';
import {
  Reporter,
  duration,
  examples,
  idleParameters,
  inputOptions,
  integerIn,
  runCommand,
  withCommonOptions,
  withInputOptions,
  withMethodOptions,
  writeStats,
} from '@eic/shell';
import type { CommonOptions, InputOptions } from '@eic/shell';

interface Options extends CommonOptions, InputOptions, Omit<Method, 'algorithm'> {
  algorithm?: Contender[];
  randomSources: number;
  seed: number;
  sweep: boolean;
  sweepBeta?: boolean;
  ablate?: boolean;
  preprocess: boolean;
  json?: boolean;
  report?: string;
}

function contenders(name: string, earlier: Contender[] = []): Contender[] {
  const contender = CONTENDERS.find((known) => known === name);
  if (contender) return [...earlier, contender];
  throw new InvalidArgumentError(`Allowed choices are ${CONTENDERS.join(', ')}.`);
}

export function run(args: string[]): Promise<void> {
  const command = new Command('eic bench')
    .description("Compare algorithms by the paper's protocol: seeded sources, every result verified.")
    .argument('<graph...>', '.eicg files, or anything that convert reads')
    .optionsGroup('Protocol:')
    .option(
      '--algorithm <name>',
      `${CONTENDERS.join(', ')}; repeatable (default: all but dijkstra)`,
      contenders,
    )
    .option(
      '--random-sources <n>',
      'search from n random vertices that have an edge',
      integerIn(1, 1 << 16),
      64,
    )
    .option('--seed <n>', 'the seed for the sources', integerIn(0), 1)
    .option('--no-sweep', 'keep the default Δ and ρ instead of searching for the best')
    .option('--sweep-beta', 'run eic-paper again with β from 0.5 to 0.99')
    .option('--ablate', 'run eic and eic-paper again with each heuristic off, and with both')
    .option('--no-preprocess', 'do not time preprocessing, which for an .eicg file takes a rebuild')
    .optionsGroup('Output:')
    .option('--json', 'print JSON instead of tables')
    .option('--report <file>', 'write an HTML page with charts');
  withCommonOptions(withInputOptions(withMethodOptions(command)))
    .addHelpText(
      'after',
      examples(
        'eic bench kron.eicg road.eicg --report bench.html',
        'eic bench kron.eicg --algorithm eic-paper --ablate --sweep-beta',
        'eic bench road.gr --algorithm eic --algorithm delta --random-sources 8 --json',
      ),
    )
    .action(benchAndShow);
  return runCommand(command, args);
}

async function benchAndShow(paths: string[], options: Options): Promise<void> {
  const { report, json } = options;
  const graphs = await benchAll(paths, options);
  await writeStats(options, { graphs });
  if (report !== undefined)
    await writeText(report, (await import('./report.js')).benchPage({ graphs }, benchTables(graphs)));
  if (report === '-') return;
  await writeText(
    '-',
    json ? `${JSON.stringify({ graphs }, undefined, 2)}\n` : textTables(benchTables(graphs)),
  );
}

async function benchAll(paths: string[], options: Options): Promise<GraphBench[]> {
  const reporter = new Reporter(options);
  const { algorithm: algorithms = DEFAULT_CONTENDERS, randomSources: sources, ...method } = options;
  const { seed, sweep, sweepBeta, ablate } = options;
  checkUse(algorithms, options, reporter);
  const graphs: GraphBench[] = [];
  for (const path of paths) {
    const start = performance.now();
    const graph = await bench(path, {
      ...inputOptions(options),
      ...reporter.observer,
      ...{ algorithms, method, sources, seed, sweep, sweepBeta, ablate },
      phases: options.preprocess ? undefined : false,
    });
    const work = `${counted(graph.runs.length, 'algorithm')} from ${counted(sources, 'source')}`;
    reporter.say(
      `${quote(graph.name)}: ${work} on ${counted(graph.threads, 'thread')}, ${duration(performance.now() - start)}`,
    );
    graphs.push(graph);
  }
  return graphs;
}

function checkUse(algorithms: readonly Contender[], options: Options, reporter: Reporter): void {
  if (options.sweepBeta && !algorithms.includes('eic-paper'))
    throw badUsage('--sweep-beta needs eic-paper', 'Add --algorithm eic-paper.');
  if (options.ablate && !algorithms.includes('eic-paper') && !algorithms.includes('eic'))
    throw badUsage('--ablate needs eic or eic-paper', 'Add --algorithm eic-paper.');
  // An ablation turns stepping off, and then takes --delta as its width.
  const idle = algorithms.map((name) =>
    idleParameters(name, options).filter((flag) => !(options.ablate && flag === '--delta')),
  );
  for (const flag of idle[0].filter((flag) => idle.every((flags) => flags.includes(flag))))
    reporter.observer.onNotice?.(`${flag} affects none of the algorithms`);
}
