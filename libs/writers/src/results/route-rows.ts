/** Routes as text: a row for each vertex on the way, or one row with the length. */
import type { Numbers, Position, VertexIds } from '@eic/core';
import type { ByteWriter } from '@eic/io';
import { csvId, jsonId, plainId, tsvId, writeId } from '../id-text.js';
import type { IdEncoder } from '../id-text.js';
import { MAX_NUMBER_BYTES, TextBuffer } from '../text-buffer.js';
import type { RouteFormat } from './formats.js';

const ROW_ROOM = 4 * MAX_NUMBER_BYTES + 64;
/** A write for each short route would cost more than its search. */
const FLUSH_BYTES = 1 << 16;

type Column = 'source' | 'target' | 'vertex';

export interface RouteLayout {
  format: RouteFormat;
  /** Each row starts with the route's two ends. */
  withPair: boolean;
  /** One row for each route, without its vertices. */
  distancesOnly?: boolean;
}

interface Style {
  header: string;
  encode: IdEncoder;
  /** What comes before each id, before the distance, and after it. */
  joints: string[];
  unreachable: string;
}

function columnsOf({ format, withPair, distancesOnly }: RouteLayout): Column[] {
  if (format === 'dimacs' || distancesOnly) return ['source', 'target'];
  return withPair ? ['source', 'target', 'vertex'] : ['vertex'];
}

function styleOf(format: RouteFormat, columns: readonly Column[]): Style {
  if (format === 'dimacs')
    return { header: '', encode: plainId, joints: ['d ', ' ', ' ', '\n'], unreachable: 'inf' };
  if (format === 'ndjson') {
    const keys = columns.map((name, index) => `${index === 0 ? '{' : '",'}"${name}":"`);
    return { header: '', encode: jsonId, joints: [...keys, '","distance":', '}\n'], unreachable: 'null' };
  }
  const [delimiter, encode] = format === 'csv' ? [',', csvId] : ['\t', tsvId];
  const header = `${[...columns, 'distance'].join(delimiter)}\n`;
  return { header, encode, joints: ['', ...columns.map(() => delimiter), '\n'], unreachable: 'inf' };
}

export class RouteWriter {
  private readonly text = new TextBuffer(new Uint8Array(0));
  private readonly columns: Column[];
  private readonly style: Style;
  private readonly joints: Uint8Array[];

  constructor(
    private readonly writer: ByteWriter,
    private readonly ids: VertexIds,
    layout: RouteLayout,
  ) {
    this.columns = columnsOf(layout);
    this.style = styleOf(layout.format, this.columns);
    this.joints = this.style.joints.map((joint) => Buffer.from(joint));
    this.text.block(Buffer.from(this.style.header));
  }

  /** An empty route gets only the row of its target, as unreachable. */
  async write(
    { vertices, distances }: { vertices: Numbers<Position>; distances: Float64Array },
    [source, target]: readonly [Position, Position],
  ): Promise<void> {
    const steps = this.columns.includes('vertex') ? vertices.length - 1 : 0;
    for (let step = 0; step < steps; step++) this.row(source, target, vertices[step], distances[step]);
    this.row(source, target, target, distances.at(-1) ?? Infinity);
    if (this.text.length >= FLUSH_BYTES) await this.flush();
  }

  async flush(): Promise<void> {
    await this.writer.write(this.text.bytes.subarray(0, this.text.length));
    this.text.length = 0;
  }

  private row(source: Position, target: Position, vertex: Position, distance: number): void {
    const { text, joints, columns, ids } = this;
    const { encode, unreachable } = this.style;
    text.reserve(ROW_ROOM);
    for (let index = 0; index < columns.length; index++) {
      const column = columns[index];
      text.raw(joints[index]);
      writeId(
        text,
        ids,
        column === 'vertex' ? vertex : column === 'source' ? source : target,
        encode,
        ROW_ROOM,
      );
    }
    text.raw(joints[columns.length]);
    if (distance === Infinity) text.raw(Buffer.from(unreachable));
    else text.number(distance);
    text.raw(joints[columns.length + 1]);
  }
}
