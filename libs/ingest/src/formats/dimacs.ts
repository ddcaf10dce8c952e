/** DIMACS shortest-path files: `c` comments, one `p sp <vertices> <arcs>` line, and `a <from> <to> <weight>`. */
import { badInput, quote } from '@eic/graph';
import type { Format } from '../format.js';
import { readRows } from '../rows/parse.js';

export const dimacs: Format = {
  recognizes: ({ lines }) => lines.some(({ text }) => /^(p\s+sp|a\s+\d+\s+\d+)\s/.test(text)),
  async read(reading) {
    const { lines, sink } = reading;
    const first = await lines.skipWhile((text) => /^\s*(c|$)/.test(text));
    const layout = { comments: 'c', tag: 'a', columns: 4, from: 1, to: 2, weight: 3 };
    if (!first?.text.startsWith('p')) return void (await readRows(reading, layout));

    const problem = /^p\s+sp\s+(\d+)\s+(\d+)\s*$/.exec(first.text);
    if (!problem)
      throw badInput(`found ${quote(first.text)}, expected "p sp <vertices> <arcs>"`, { line: first.number });
    await lines.take();
    const range = { first: 1, count: Number(problem[1]) };
    sink.declareRange(range.first, range.count);
    const rows = await readRows(reading, { ...layout, range });
    if (rows !== Number(problem[2])) {
      throw badInput(`${problem[2]} arcs are declared, but the file has ${rows}`, {
        line: first.number,
        hint: 'The file may be cut short. If it is whole, correct its p line.',
      });
    }
  },
};
