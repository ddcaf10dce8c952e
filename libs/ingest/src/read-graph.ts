import { badInput } from '@eic/graph';
import type { EdgeSink, Observer } from '@eic/graph';
import type { Input } from '@eic/io';
import type { Team } from '@eic/parallel';
import { dimacs } from './formats/dimacs.js';
import { edgelist } from './formats/edgelist.js';
import { Lines } from './lines.js';
import type { FormatName, ReadOptions } from './options.js';

const FORMATS = { dimacs, edgelist };

/** Reads a graph into the sink, and returns the format that it had. */
export async function readGraph(
  input: Input,
  sink: EdgeSink,
  team: Team,
  options: ReadOptions & Observer,
): Promise<FormatName> {
  if ((await input.bytes.peek(1024)).includes(0))
    throw badInput('it is neither an .eicg file nor a graph in text');
  const lines = new Lines(input.bytes);
  const isDimacs = (await lines.sample()).some(({ text }) => /^(p\s+sp|a\s+\d+\s+\d+)\s/.test(text));
  const format = options.format ?? (isDimacs ? 'dimacs' : 'edgelist');
  await FORMATS[format].read({ lines, options, sink, team, notice: (text) => options.onNotice?.(text) });
  return format;
}
