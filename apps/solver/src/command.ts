import { Command, Option } from 'commander';
import { ALGORITHMS } from '@eic/api';
import { RESULT_FORMATS } from '@eic/results';
import {
  examples,
  integerIn,
  repeated,
  withCommonOptions,
  withInputOptions,
  withMethodOptions,
} from '@eic/shell';
import { solve } from './solve.js';

export function solveCommand(): Command {
  const command = new Command('eic solve')
    .description('Find the shortest paths from a source to every vertex.')
    .argument('<graph>', 'an .eicg file, or anything that convert reads; - for standard input')
    .optionsGroup('Sources:')
    .option('-s, --source <id>', 'search from this vertex; repeatable (default: the first vertex)', repeated)
    .option('--random-sources <n>', 'search from n random vertices that have an edge', integerIn(1, 1 << 24))
    .option('--seed <n>', 'the seed for --random-sources', integerIn(0), 1)
    .optionsGroup('Search:')
    .addOption(new Option('--algorithm <name>', 'how to search').choices(ALGORITHMS).default('eic'))
    .option('--verify', 'check each result against the graph')
    .option('--no-check', "skip the file's checksums")
    .optionsGroup('Output:')
    .option('-o, --output <file>', 'write the rows here (default: standard output)')
    .addOption(
      new Option('--format <name>', "the form of the rows (default: by the output's name, else tsv)").choices(
        RESULT_FORMATS,
      ),
    );
  return withCommonOptions(withInputOptions(withMethodOptions(command)))
    .addHelpText(
      'after',
      examples(
        'eic solve road.eicg -s 1 > distances.tsv',
        'eic solve road.eicg -s 1 -s 2 -o distances.npy',
        'eic solve road.gr --random-sources 8 --format none --verify',
      ),
    )
    .action(solve);
}
