/** The process that tries inputs, so that a hang or a crash does not end the run. */
import type { Case } from './case.js';
import { tryCase } from './trial.js';

process.on('message', (input: Case) => {
  void tryCase(input, process.argv[2]).then((outcome) => process.send?.(outcome));
});
process.send?.('ready');
