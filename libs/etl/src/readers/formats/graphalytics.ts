/** LDBC Graphalytics: edges in `x.e`, and the vertices, with any that are isolated, in `x.v` beside it. */
import { existsSync } from 'node:fs';
import type { EdgeSink } from '@eic/core';
import { readInput } from '@eic/io';
import { decodeText } from '../decode.js';
import type { Format, Reading } from '../format.js';
import { Lines } from '../lines.js';
import { readRows } from '../rows/read.js';
import { readTable } from '../table/read.js';

export const graphalytics: Format = {
  recognizes: ({ name }) => name.endsWith('.e'),

  async read(reading) {
    const stem = /^(.*)\.e(\.gz|\.zst)?$/i.exec(reading.path ?? '')?.[1];
    const candidates =
      stem === undefined ? [] : ['.v', '.V', '.v.gz', '.v.zst'].map((suffix) => stem + suffix);
    const path = candidates.find(existsSync);
    if (path) await readVertices(reading, path);
    else reading.notice('no .v file lies beside the edges, so the vertices are the ids seen');
    await readTable(reading);
  },
};

/** A vertex is read as a row whose two ends are its first field. */
async function readVertices(reading: Reading, path: string): Promise<void> {
  const sink: EdgeSink = {
    ...reading.sink,
    addEdges({ count, ends, text }) {
      for (let row = 0; row < count; row++) ends[row] = ends[2 * row];
      reading.sink.declareVertices(ends.subarray(0, count), text);
    },
  };
  await readInput(path, async (input) => {
    const lines = new Lines(await decodeText(input.bytes, reading.options.encoding, reading.notice));
    await readRows(
      { ...reading, lines, sink },
      { comments: '#%', columns: 1, openEnded: true, from: 0, to: 0 },
    );
  });
}
