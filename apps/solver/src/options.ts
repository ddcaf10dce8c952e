/** The options of `eic solve`, and which of them cannot go together. */
import type { Algorithm, Method } from '@eic/api';
import { badUsage } from '@eic/graph';
import { checkResultOutput, resultFormatOf } from '@eic/results';
import type { ResultFormat } from '@eic/results';
import type { QueryOptions, VertexOptions } from '@eic/shell';

export interface SolveOptions
  extends QueryOptions<Algorithm, ResultFormat>, VertexOptions, Omit<Method, 'algorithm'> {
  nearest?: boolean;
  limit?: number;
  reached?: boolean;
  stableParents?: boolean;
  verify?: boolean;
}

export interface CheckedOptions extends SolveOptions {
  output: string;
  format: ResultFormat;
  /** How many searches will run. */
  searches: number;
}

/** Fills in the defaults, and refuses what can be known to fail before the graph is opened. */
export function checkOptions(options: SolveOptions, sourceCount: number): CheckedOptions {
  const { output = '-', format = resultFormatOf(output), nearest, reached, target, targets } = options;
  const searches = nearest ? 1 : Math.max(1, sourceCount);
  checkResultOutput(format, searches);
  const perSource = 'it has one checksum for each source, over all that it reaches';
  const clashes: [format: ResultFormat, flag: string, given: unknown, why: string][] = [
    ['npy', '--reached', reached, "only its place tells a distance's vertex"],
    ['dimacs', '--nearest', nearest, perSource],
    ['dimacs', '--target', target, perSource],
    ['dimacs', '--targets', targets, perSource],
  ];
  for (const [name, flag, given, why] of clashes) {
    if (given && name === format)
      throw badUsage(
        `${format} cannot hold the result of ${flag}: ${why}`,
        `Drop ${flag}, or use --format tsv.`,
      );
  }
  return { ...options, output, format, searches };
}
