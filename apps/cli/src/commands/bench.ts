import { existsSync } from 'node:fs';
import { canReadAgain, idleParameters, optionsSentTo } from '@eic/eic/internal';
import type { CommandOptions } from '@eic/eic/internal';
import { badUsage, counted, option, quote } from '@eic/graph';
import { writeText } from '@eic/io';
import {
  DEFAULT_CONTENDERS,
  bench,
  benchEnvironment,
  benchPage,
  benchTables,
  environmentTable,
  textTables,
} from '@eic/research';
import type { Contender, GraphBench } from '@eic/research';
import { isEic } from '@eic/search';
import { asJson, defineCommand, duration, runCommand } from '@eic/terminal';
import type { Reporter } from '@eic/terminal';

type BenchCommandOptions = CommandOptions<'bench'>;

const benchCommand = defineCommand({
  name: 'bench',
  description: "Compare algorithms by the paper's protocol: seeded sources, every result verified.",
  arguments: [['<graph...>', '.eicg files, or anything that convert reads']],
  examples: [
    'eic bench kron.eicg road.eicg --report bench.html',
    'eic bench kron.eicg --algorithm eic-paper --ablate --sweep-beta',
    'eic bench road.gr --algorithm eic --algorithm delta --random-sources 8 --json',
  ],
  async run(paths, options, reporter) {
    const { algorithms = DEFAULT_CONTENDERS, report, json } = options;
    checkUse(algorithms, options, reporter);
    if (paths.length > 1) refuseSharedPipe(options);
    const graphs: GraphBench[] = [];
    for (const path of paths) graphs.push(await benchOne(path, algorithms, options, reporter));
    const figures = { graphs, environment: benchEnvironment() };
    const tables = [...benchTables(graphs), environmentTable(figures.environment)];
    await reporter.writeStats(figures);
    if (report !== undefined) await writeText(report, await benchPage(figures, tables));
    if (report !== '-') await writeText('-', json ? asJson(figures) : textTables(tables));
  },
});

export const run = (args: string[]): Promise<void> => runCommand(benchCommand, args);

async function benchOne(
  path: string,
  algorithms: readonly Contender[],
  options: BenchCommandOptions,
  reporter: Reporter,
): Promise<GraphBench> {
  const start = performance.now();
  const graph = await bench(path, {
    ...options,
    algorithms,
    method: optionsSentTo('search', options),
    sources: options.randomSources,
    phases: options.preprocess ? undefined : false,
  });
  const work = `${counted(graph.runs.length, 'algorithm')} from ${counted(graph.sources, 'source')}`;
  reporter.say(
    `${quote(graph.name)}: ${work} on ${counted(graph.threads, 'thread')}, ${duration(performance.now() - start)}`,
  );
  return graph;
}

/** The first graph would take all that a pipe holds, and the others would be measured without it. */
function refuseSharedPipe({ changes }: BenchCommandOptions): void {
  if (changes === undefined || canReadAgain(changes) || (changes !== '-' && !existsSync(changes))) return;
  throw badUsage(
    `${option('changes')} is read for each graph, so it must be a file`,
    'Save it, or give one graph.',
  );
}

function checkUse(algorithms: readonly Contender[], options: BenchCommandOptions, reporter: Reporter): void {
  const hint = `Add ${option('algorithms', 'eic-paper')}.`;
  if (options.sweepBeta && !algorithms.includes('eic-paper'))
    throw badUsage(`${option('sweepBeta')} needs eic-paper`, hint);
  if (options.ablate && !algorithms.some(isEic))
    throw badUsage(`${option('ablate')} needs eic or eic-paper`, hint);
  // An ablation turns stepping off, and then takes Δ as its width.
  const given = options.ablate ? { ...options, delta: undefined } : options;
  const [first, ...others] = algorithms.map((algorithm) => idleParameters('bench', algorithm, given));
  for (const idle of first.filter((parameter) => others.every((theirs) => theirs.includes(parameter)))) {
    reporter.notice(`${idle} affects none of the algorithms`);
  }
}
