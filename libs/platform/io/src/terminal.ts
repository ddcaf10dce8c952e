/** Output that turns out to go to a terminal. */
import { badUsage } from '@eic/core';
import type { Output } from './byte-writer.js';
import { threadWide } from './thread-wide.js';

const terminal = threadWide<{ makeWay?: () => void }>('terminal', {});

/** Lets whatever draws on the terminal make way before data is written there. */
export function beforeTerminalOutput(listener: () => void): void {
  terminal.makeWay = listener;
}

export function onTerminal(output: Output, name: string, binary = false): Output {
  if (binary) {
    output.discard();
    throw badUsage(
      'it is a terminal, which cannot show binary data',
      'Name a file, or redirect the output with > or |.',
    ).at({ file: name });
  }
  return {
    ...output,
    write(bytes) {
      terminal.makeWay?.();
      return output.write(bytes);
    },
  };
}
