/** One edge a line: two ids and perhaps a weight. */
import { badInput, counted } from '@eic/graph';
import type { Format } from '../format.js';
import { readRows } from '../rows/parse.js';

export const edgelist: Format = {
  recognizes: () => true,
  async read(reading) {
    const first = await reading.lines.skipWhile((text) => /^\s*([#%]|$)/.test(text));
    if (!first) return;
    const columns = first.text.trim().split(/\s+/).length;
    if (columns !== 2 && columns !== 3) {
      throw badInput(
        `found ${counted(columns, 'field')}, where an edge list has two ids and perhaps a weight`,
        {
          line: first.number,
          hint: 'Check that this is a graph in a format that eic reads.',
        },
      );
    }
    if (columns === 2) reading.notice('no weights found: every edge has weight 1');
    await readRows(reading, {
      comments: '#%',
      columns,
      from: 0,
      to: 1,
      weight: columns === 3 ? 2 : undefined,
    });
  },
};
