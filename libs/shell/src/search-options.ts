/** Options that `solve`, `path` and `matrix` share. */
import { Option } from 'commander';
import type { Command } from 'commander';
import { nonNegativeNumber } from './arguments.js';
import { withInputOptions } from './input-options.js';
import type { InputOptions } from './input-options.js';
import { withMethodOptions } from './method-options.js';
import { withCommonOptions } from './options.js';
import type { CommonOptions } from './options.js';

export interface QueryOptions<Algorithm, Format> extends CommonOptions, InputOptions {
  algorithm: Algorithm;
  check: boolean;
  output?: string;
  format?: Format;
}

export const GRAPH_ARGUMENT = [
  '<graph>',
  'an .eicg file, or anything that convert reads; - for standard input',
] as const;

export function limitOption(): Option {
  return new Option('--limit <distance>', 'search no further than this, inclusive').argParser(
    nonNegativeNumber,
  );
}

export function stableParentsOption(): Option {
  return new Option('--stable-parents', 'break ties the same way for every algorithm and thread count');
}

export interface QueryChoices {
  algorithms: readonly string[];
  formats: readonly string[];
  /** The command's own options, by their group in the help. */
  search: readonly Option[];
  output?: readonly Option[];
}

export function withQueryOptions(
  command: Command,
  { algorithms, formats, search, output = [] }: QueryChoices,
): Command {
  command.optionsGroup('Search:');
  for (const option of search) command.addOption(option);
  command
    .addOption(new Option('--algorithm <name>', 'how to search').choices(algorithms).default('eic'))
    .option('--no-check', "skip the file's checksums")
    .optionsGroup('Output:')
    .option('-o, --output <file>', 'write the rows here (default: standard output)')
    .addOption(
      new Option('--format <name>', "the form of the rows (default: by the output's name, else tsv)").choices(
        formats,
      ),
    );
  for (const option of output) command.addOption(option);
  return withCommonOptions(withInputOptions(withMethodOptions(command)));
}
