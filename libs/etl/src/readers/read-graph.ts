import { badUsage, knobs, option } from '@eic/core';
import type { EdgeSink, Observer } from '@eic/core';
import type { Origin } from '@eic/eicg';
import type { Input } from '@eic/io';
import type { WorkerPool } from '@eic/parallel';
import { skipToBanner } from './banner.js';
import { decodeText } from './decode.js';
import { refuseForeignText } from './foreign.js';
import type { Format, Reading } from './format.js';
import { csv } from './formats/csv.js';
import { dimacs } from './formats/dimacs.js';
import { edgelist } from './formats/edgelist.js';
import { gap } from './formats/gap.js';
import { graphalytics } from './formats/graphalytics.js';
import { json } from './formats/json.js';
import { konect } from './formats/konect.js';
import { metis } from './formats/metis.js';
import { mtx } from './formats/mtx.js';
import { ndjson } from './formats/ndjson.js';
import { pajek } from './formats/pajek.js';
import { Lines } from './lines.js';
import type { Head } from './lines.js';
import { withNumericIds } from './numeric-ids.js';
import type { FormatName, ReadOptions } from './options.js';

/** Tried in this order: those with a banner first, and the edge list, which takes anything, last. */
const TEXT_FORMATS = { mtx, konect, pajek, dimacs, ndjson, json, graphalytics, metis, csv, edgelist };
const FORMATS: Record<FormatName, Format> = { gap, ...TEXT_FORMATS };

const TABLES: FormatName[] = ['csv', 'edgelist', 'graphalytics'];
const KEYED: FormatName[] = [...TABLES, 'json', 'ndjson'];

/** The formats that each of these options means something for. */
const APPLIES_TO = {
  from: KEYED,
  to: KEYED,
  weight: [...KEYED, 'konect'],
  direction: KEYED,
  delimiter: TABLES,
  comments: TABLES,
};

export interface ReadResult {
  format: FormatName;
  /** The file itself says that its edges run both ways. */
  undirected: boolean;
  /** The file lists each edge both ways alike, and only one was read. */
  halved?: boolean;
  origin?: Origin;
}

export type ReaderOptions = ReadOptions & Observer;

function detectTextFormat(head: Head): FormatName {
  return (
    (Object.keys(TEXT_FORMATS) as FormatName[]).find((name) => FORMATS[name].recognizes(head)) ?? 'edgelist'
  );
}

/** Reads a graph into the sink. */
export async function readGraph(
  input: Pick<Input, 'bytes' | 'file'>,
  sink: EdgeSink,
  pool: WorkerPool,
  options: ReaderOptions,
): Promise<ReadResult> {
  const path = input.file?.path;
  // A file of many sections would say the same of each.
  const said = new Set<string>();
  const notice = (text: string): void => {
    if (!said.has(text)) options.onNotice?.(text);
    said.add(text);
  };
  let lines = new Lines(input.bytes);
  let head = await lines.head(path ?? '');
  let format = options.format ?? (gap.recognizes(head) ? 'gap' : undefined);

  if (format !== 'gap') {
    lines = new Lines(await decodeText(input.bytes, options.encoding, notice), knobs.blockBytes);
    await lines.skip(options.skipLines ?? 0);
    head = await lines.head(path ?? '');
    if (!format) refuseForeignText(head);
    format ??= detectTextFormat(head);
    if (!options.format && TABLES.includes(format) && (await skipToBanner(lines, head, notice))) {
      head = await lines.head(path ?? '');
      format = detectTextFormat(head);
    }
  }

  for (const [name, formats] of Object.entries(APPLIES_TO)) {
    if (options[name as keyof typeof APPLIES_TO] === undefined || formats.includes(format)) continue;
    throw badUsage(
      `${option(name)} means nothing for a ${format} file`,
      `Leave it out, or name another format with ${option('format')}.`,
    );
  }
  const reading: Reading = {
    lines,
    head,
    path,
    options,
    sink: options.numericIds ? withNumericIds(sink, notice) : sink,
    pool,
    notice,
  };
  await FORMATS[format].read(reading);
  return {
    format,
    undirected: reading.undirected ?? false,
    halved: reading.halved,
    origin: reading.origin && { format, ...reading.origin },
  };
}
