/** How to read a graph that is not an `.eicg` file: the options of `convert`, and of every command that converts. */
import { Option } from 'commander';
import type { Command } from 'commander';
import { FORMAT_NAMES } from '@eic/ingest';
import type { FormatName, ReadOptions } from '@eic/ingest';
import { byteSize, delimiter, integerIn, skipOrWeight } from './arguments.js';

export interface InputOptions extends Omit<ReadOptions, 'format'> {
  inputFormat?: FormatName;
  directed?: boolean;
  memory?: number;
  threads?: number;
}

/** Where `--format` is about the output, the input's is `--input-format`. */
export function withInputOptions(command: Command, formatFlag = '--input-format'): Command {
  const format = new Option(`${formatFlag} <name>`, "the input's format (default: found from the content)");
  return command
    .optionsGroup('Reading a graph that is not .eicg:')
    .addOption(format.choices(FORMAT_NAMES))
    .option('--from <column>', "the edge's first end: a name, a position from 1, or a JSON key")
    .option('--to <column>', 'its second end')
    .option('--weight <column>', 'its weight')
    .addOption(new Option('--unweighted', 'every weight is 1').conflicts('weight'))
    .option('--missing-weight <skip|number>', 'drop rows without a weight, or fill it in', skipOrWeight)
    .option('--directed', 'keep one-way arcs (default: every edge can be crossed both ways)')
    .option('--skip-lines <n>', 'ignore the first n lines', integerIn(0))
    .option('--delimiter <character>', 'what separates the fields', delimiter)
    .option('--comments <characters>', 'what starts a comment line; "" for nothing (default: # and %)')
    .addOption(
      new Option('--decimal-mark <mark>', 'in weights; the other mark may group thousands').choices([
        '.',
        ',',
      ]),
    )
    .option('--encoding <name>', 'such as utf-8, utf-16le or windows-1252')
    .option(
      '--memory <size>',
      "the budget for edges held in memory, such as 256M (default: half of the machine's)",
      byteSize,
    )
    .option('--temp-dir <folder>', 'where the rest goes');
}

/** Picks the input's options out of a command's, whose `format` is about something else. */
export function inputOptions(options: InputOptions): InputOptions & ReadOptions {
  return { ...options, format: options.inputFormat };
}
