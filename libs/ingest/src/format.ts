import type { EdgeSink } from '@eic/graph';
import type { Team } from '@eic/parallel';
import type { Lines } from './lines.js';
import type { ReadOptions } from './options.js';

/** What a format's reader works with. */
export interface Reading {
  readonly lines: Lines;
  readonly options: ReadOptions;
  readonly sink: EdgeSink;
  readonly team: Team;
  /** States a guess that matters, in one line. */
  notice(text: string): void;
}

export interface Format {
  read(reading: Reading): Promise<void>;
}
