import type { Observer } from '@eic/graph';

/** Everything but errors that a command says on standard error. */
export class Reporter {
  readonly observer: Observer = { onNotice: (notice) => this.say(`note: ${notice}`) };

  constructor(private readonly options: { quiet?: boolean }) {}

  say(line: string): void {
    if (!this.options.quiet) process.stderr.write(`${line}\n`);
  }
}
