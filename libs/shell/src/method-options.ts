/** The parameters of the algorithms, for every command that searches. */
import type { Command } from 'commander';
import { integerIn, nonNegativeNumber, positiveNumber, properFraction } from './arguments.js';

/** Without `baselines`, only those of EIC. */
export function withMethodOptions(command: Command, { baselines = true } = {}): Command {
  command
    .optionsGroup('Parameters of the algorithms:')
    .option('--alpha <degree>', "eic-paper: the paper's α (default: 3)", nonNegativeNumber)
    .option('--beta <share>', "eic-paper: the paper's β (default: 0.9)", properFraction)
    .option('--no-stepping', 'eic, eic-paper: steps as wide as --delta, or a tenth of the heaviest edge')
    .option('--no-pull', 'eic, eic-paper: never pull')
    .option(
      '--delta <width>',
      'delta, delta-star: Δ (default: from the weights and degrees)',
      positiveNumber,
    );
  if (!baselines) return command;
  return command
    .option('--light-heavy', "delta: Graph500's light and heavy phases instead of bucket fusion")
    .option('--rho <n>', 'rho: vertices in a round (default: a 64th of all)', integerIn(1));
}

const EIC = ['eic', 'eic-paper'];

/** The flags that were given, and that this algorithm ignores. */
export function idleParameters(algorithm: string, options: object): string[] {
  const { alpha, beta, stepping, pull, delta, lightHeavy, rho } = options as Record<string, unknown>;
  const flags: [flag: string, given: boolean, usedBy: string[]][] = [
    ['--alpha', alpha !== undefined, ['eic-paper']],
    ['--beta', beta !== undefined, ['eic-paper']],
    ['--no-stepping', stepping === false, EIC],
    ['--no-pull', pull === false, EIC],
    ['--delta', delta !== undefined, ['delta', 'delta-star', ...(stepping === false ? EIC : [])]],
    ['--light-heavy', lightHeavy === true, ['delta']],
    ['--rho', rho !== undefined, ['rho']],
  ];
  return flags.filter(([, given, usedBy]) => given && !usedBy.includes(algorithm)).map(([flag]) => flag);
}
