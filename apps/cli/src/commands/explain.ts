import { Command, Option } from 'commander';
import { explain, explainTables, textTables } from '@eic/api';
import type { Method } from '@eic/api';
import { quote } from '@eic/graph';
import { writeText } from '@eic/io';
import {
  SearchReporter,
  examples,
  inputOptions,
  runCommand,
  withCommonOptions,
  withInputOptions,
  withMethodOptions,
  writeStats,
} from '@eic/shell';
import type { CommonOptions, InputOptions } from '@eic/shell';

interface Options extends CommonOptions, InputOptions, Method {
  source?: string;
  algorithm: 'eic' | 'eic-paper';
  nlt?: boolean;
  json?: boolean;
  report?: string;
}

export function run(args: string[]): Promise<void> {
  const command = new Command('eic explain')
    .description('Show one search step by step: thresholds, push or pull, edge classes and time.')
    .argument('<graph>', 'an .eicg file, or anything that convert reads; - for standard input')
    .optionsGroup('Search:')
    .option('-s, --source <id>', 'search from this vertex (default: the first vertex)')
    .addOption(new Option('--algorithm <name>', 'how to search').choices(['eic', 'eic-paper']).default('eic'))
    .option('--nlt', "compute the paper's exact NLT however long it takes (default: on small graphs)")
    .option('--no-nlt', 'never compute it')
    .optionsGroup('Output:')
    .option('--json', 'print JSON instead of tables')
    .option('--report <file>', 'write an HTML page with charts');
  withCommonOptions(withInputOptions(withMethodOptions(command, { baselines: false })))
    .addHelpText(
      'after',
      examples(
        'eic explain kron.eicg -s 1',
        'eic explain road.gr -s 1 --algorithm eic-paper --report steps.html',
      ),
    )
    .action(explainOne);
  return runCommand(command, args);
}

async function explainOne(path: string, options: Options): Promise<void> {
  const { observer } = new SearchReporter(options);
  const { source, nlt, json, report } = options;
  const explanation = await explain(path, {
    ...inputOptions(options),
    ...observer,
    source,
    nlt,
    method: options,
  });
  if (source === undefined)
    observer.onNotice?.(`no --source given, so it is the first vertex, ${quote(explanation.source)}`);
  const tables = explainTables(explanation);
  // Files come first: a reader that closes the pipe ends the program.
  await writeStats(options, explanation);
  if (report !== undefined)
    await writeText(report, (await import('./report.js')).explainPage(explanation, tables));
  if (report !== '-')
    await writeText('-', json ? `${JSON.stringify(explanation, undefined, 2)}\n` : textTables(tables));
}
