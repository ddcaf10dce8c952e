import type { EdgeSink } from '@eic/graph';
import type { Team } from '@eic/parallel';
import type { Line, Lines } from './lines.js';
import type { ReadOptions } from './options.js';

/** The start of an input, from which its format is found. */
export interface Head {
  /** Up to 64 KiB, decompressed, and for a text format decoded to UTF-8. */
  readonly bytes: Uint8Array;
  /** The whole lines among those bytes: none if the first line is longer. */
  readonly lines: readonly Line[];
  /** The file's name in lower case, without `.gz` or `.zst`. Empty for a pipe. */
  readonly name: string;
}

/** What a format's reader works with. */
export interface Reading {
  /** The input, as UTF-8 for a text format. `lines.bytes` reads it without regard to lines. */
  readonly lines: Lines;
  readonly head: Head;
  /** Where the input is a file: for formats that have a second one beside it. */
  readonly path?: string;
  readonly options: ReadOptions;
  readonly sink: EdgeSink;
  readonly team: Team;
  /** States a guess that matters, in one line. */
  notice(text: string): void;
}

export interface Format {
  recognizes(head: Head): boolean;
  read(reading: Reading): Promise<void>;
}
