import { badInput } from '@eic/graph';
import type { EdgeSink, Observer } from '@eic/graph';
import type { Input } from '@eic/io';
import type { Team } from '@eic/parallel';
import type { Format } from './format.js';
import { dimacs } from './formats/dimacs.js';
import { edgelist } from './formats/edgelist.js';
import { Lines } from './lines.js';
import type { FormatName, ReadOptions } from './options.js';

/** In the order in which they are tried. */
const FORMATS: Partial<Record<FormatName, Format>> = { dimacs, edgelist };

/** Reads a graph into the sink, and returns the format that it had. */
export async function readGraph(
  input: Input,
  sink: EdgeSink,
  team: Team,
  options: ReadOptions & Observer,
): Promise<FormatName> {
  const lines = new Lines(input.bytes);
  const head = await lines.head(input.file?.path ?? '');
  const name =
    options.format ?? (Object.keys(FORMATS) as FormatName[]).find((name) => FORMATS[name]?.recognizes(head));
  const format = name && FORMATS[name];
  if (!format || (name === 'edgelist' && head.bytes.includes(0)))
    throw badInput('it is neither an .eicg file nor a graph in text');
  await format.read({
    lines,
    head,
    path: input.file?.path,
    options,
    sink,
    team,
    notice: (text) => options.onNotice?.(text),
  });
  return name;
}
