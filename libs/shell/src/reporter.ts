import type { Observer } from '@eic/graph';
import { beforeTerminalOutput } from '@eic/io';
import { progressBar } from './progress-bar.js';

/** Everything but errors that a command says on standard error. */
export class Reporter {
  readonly observer: Observer = { onNotice: (notice) => this.say(`note: ${notice}`) };

  constructor(private readonly options: { quiet?: boolean }) {
    if (options.quiet || !process.stderr.isTTY || process.env.TERM === 'dumb') return;
    this.observer.onProgress = (progress) => progressBar.update(progress);
    beforeTerminalOutput(() => progressBar.retire());
  }

  say(line: string): void {
    if (this.options.quiet) return;
    progressBar.clear();
    process.stderr.write(`${line}\n`);
  }
}
