/** What can be settled about `eic solve` before the graph is opened. */
import { option } from '@eic/core';
import { refuseUnfitFormat } from '@eic/eic/internal';
import type { CommandOptions } from '@eic/eic/internal';
import { checkResultOutput, resultFormatOf } from '@eic/writers';
import type { ResultFormat } from '@eic/writers';

export interface CheckedOptions extends CommandOptions<'solve'> {
  output: string;
  outputFormat: ResultFormat;
  /** How many searches will run. */
  searches: number;
}

/** Fills in the defaults that depend on other options, and refuses what the output could not hold. */
export function settleOptions(options: CommandOptions<'solve'>, sourceCount: number): CheckedOptions {
  const { output = '-', outputFormat = resultFormatOf(output), nearest } = options;
  const searches = nearest ? 1 : Math.max(1, sourceCount);
  checkResultOutput(outputFormat, searches);
  refuseUnfitFormat(outputFormat, options);
  if (outputFormat === 'none' && output !== '-')
    options.onNotice?.(
      `${option('outputFormat', 'none')} writes nothing, so ${option('output')} has no effect`,
    );
  return { ...options, output, outputFormat, searches };
}

/** Whether the search may end early, and nothing afterwards needs the whole graph. */
export function mayBeSmall({
  searches,
  limit,
  targetIds,
  targetFile,
  reached,
  outputFormat,
  verify,
}: CheckedOptions): boolean {
  const hasTargets = targetIds !== undefined || targetFile !== undefined;
  const fewRows = hasTargets || (limit !== undefined && (reached === true || outputFormat === 'none'));
  return searches === 1 && fewRows && !verify;
}
