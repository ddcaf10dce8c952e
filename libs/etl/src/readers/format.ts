import type { EdgeSink } from '@eic/core';
import type { Origin } from '@eic/eicg';
import type { WorkerPool } from '@eic/parallel';
import type { Head, Lines } from './lines.js';
import type { ReadOptions } from './options.js';

/** What a format's reader works with. */
export interface Reading {
  /** The input, as UTF-8 for a text format. `lines.bytes` reads it without regard to lines. */
  readonly lines: Lines;
  readonly head: Head;
  /** Where the input is a file: for formats that have a second one beside it. */
  readonly path?: string;
  readonly options: ReadOptions;
  readonly sink: EdgeSink;
  readonly pool: WorkerPool;
  /** States a guess that matters, in one line. */
  readonly notice: (text: string) => void;
  /** A reader sets this if the file itself says that its edges run both ways. */
  undirected?: boolean;
  /** And this, if the file lists each edge both ways alike and the sink was given only one. */
  halved?: boolean;
  /** And this, if it chose among columns or keys. */
  origin?: Omit<Origin, 'format'>;
}

export interface Format {
  recognizes(head: Head): boolean;
  read(reading: Reading): Promise<void>;
}
