/** Routes as text: a row for each vertex on the way, or for DIMACS one line with the length. */
import type { VertexIds } from '@eic/core';
import type { ByteWriter } from '@eic/io';
import { csvId, jsonId, plainId, tsvId, writeId } from '../id-text.js';
import type { IdEncoder } from '../id-text.js';
import { MAX_NUMBER_BYTES, TextBuffer } from '../text-buffer.js';
import type { RouteFormat } from './formats.js';

const ROW_ROOM = 4 * MAX_NUMBER_BYTES + 64;
/** A write for each short route would cost more than its search. */
const FLUSH_BYTES = 1 << 16;

type Column = 'source' | 'target' | 'vertex';

interface Style {
  columns: readonly Column[];
  header: string;
  encode: IdEncoder;
  /** What comes before each id, before the distance, and after it. */
  separators: string[];
  unreachable: string;
}

function createStyle(format: RouteFormat, withPair: boolean): Style {
  if (format === 'dimacs') {
    const separators = ['d ', ' ', ' ', '\n'];
    return { columns: ['source', 'target'], header: '', encode: plainId, separators, unreachable: 'inf' };
  }
  const columns: Column[] = withPair ? ['source', 'target', 'vertex'] : ['vertex'];
  if (format === 'ndjson') {
    const keys = columns.map((name, index) => `${index === 0 ? '{' : '",'}"${name}":"`);
    return {
      columns,
      header: '',
      encode: jsonId,
      separators: [...keys, '","distance":', '}\n'],
      unreachable: 'null',
    };
  }
  const [delimiter, encode] = format === 'csv' ? [',', csvId] : ['\t', tsvId];
  const header = `${[...columns, 'distance'].join(delimiter)}\n`;
  return {
    columns,
    header,
    encode,
    separators: ['', ...columns.map(() => delimiter), '\n'],
    unreachable: 'inf',
  };
}

export class RouteWriter {
  private readonly text = new TextBuffer(new Uint8Array(0));
  private readonly style: Style;
  private readonly separators: Uint8Array[];

  /** `withPair` starts each row with the route's two ends. */
  constructor(
    private readonly writer: ByteWriter,
    private readonly ids: VertexIds,
    { format, withPair }: { format: RouteFormat; withPair: boolean },
  ) {
    this.style = createStyle(format, withPair);
    this.separators = this.style.separators.map((joint) => Buffer.from(joint));
    this.text.block(Buffer.from(this.style.header));
  }

  /** By positions. An empty route gets only the row of its target, as unreachable. */
  async write(
    { vertices, distances }: { vertices: readonly number[]; distances: readonly number[] },
    [source, target]: readonly [number, number],
  ): Promise<void> {
    const steps = this.style.columns.includes('vertex') ? vertices.length - 1 : 0;
    for (let step = 0; step < steps; step++)
      this.row({ source, target, vertex: vertices[step] }, distances[step]);
    this.row({ source, target, vertex: target }, distances.at(-1));
    if (this.text.length >= FLUSH_BYTES) await this.flush();
  }

  async flush(): Promise<void> {
    await this.writer.write(this.text.bytes.subarray(0, this.text.length));
    this.text.length = 0;
  }

  private row(positions: Record<Column, number>, distance: number | undefined): void {
    const { text, separators } = this;
    const { columns, encode, unreachable } = this.style;
    text.reserve(ROW_ROOM);
    columns.forEach((column, index) => {
      text.raw(separators[index]);
      writeId(text, this.ids, positions[column], encode, ROW_ROOM);
    });
    text.raw(separators[columns.length]);
    if (distance === undefined) text.raw(Buffer.from(unreachable));
    else text.number(distance);
    text.raw(separators[columns.length + 1]);
  }
}
