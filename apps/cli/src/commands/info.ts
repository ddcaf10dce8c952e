import { describeGraph, openGraphFile } from '@eic/eic/internal';
import type { GraphInfo } from '@eic/eic/internal';
import { counted, quote } from '@eic/graph';
import { writeText } from '@eic/io';
import { GRAPH_ARGUMENT, asJson, defineCommand, runCommand, size } from '@eic/terminal';

const info = defineCommand({
  name: 'info',
  description: "Show a graph's sizes, components, degree and weight statistics, and sections.",
  arguments: [GRAPH_ARGUMENT],
  examples: ['eic info road.eicg', 'eic info road.eicg --json | jq .edges', 'eic info road.eicg --diameter'],
  async run([path], options, reporter) {
    const { ms, ...facts } = await describeGraph(await openGraphFile(path, options), options);
    await writeText('-', options.json ? asJson(facts) : `${asTable(facts)}\n`);
    await reporter.writeStats({ ...facts, ms });
  },
});

export const run = (args: string[]): Promise<void> => runCommand(info, args);

function asTable({ ids, degrees, weights, components, ...info }: GraphInfo): string {
  const quartiles = [weights.lowerQuartile, weights.median, weights.upperQuartile].join(', ');
  const rows = [
    ['file', `format ${info.formatVersion}, ${size(info.bytes)}`],
    ['vertices', `${info.vertices} (${degrees.isolated} isolated, ${degrees.leaves} leaves)`],
    ['edges', `${info.edges}${info.directed ? ', directed' : ''}`],
    ['ids', `${ids.kind}, from ${quote(ids.first)} to ${quote(ids.last)}`],
    ['degrees', `mean ${degrees.mean.toFixed(2)}, high ${degrees.high}, max ${degrees.max}`],
    ['weights', `${weights.type}, min ${weights.min}, quartiles ${quartiles}, max ${weights.max}`],
    ...(info.quantize === undefined ? [] : [['quantize', `weights are stored as steps of ${info.quantize}`]]),
    ...(info.hierarchy ? [['hierarchy', hierarchyLine(info.hierarchy)]] : []),
    ['connected', componentsLine(components, 'component')],
    ...readingRows(info),
    ...(info.strongComponents
      ? [['strongly', componentsLine(info.strongComponents, 'strong component')]]
      : []),
    ...diameterRows(info),
    ...columnRows(info),
    ...(info.shapeBytes === undefined
      ? []
      : [['shapes', `the lines of its edges, in ${size(info.shapeBytes)}`]]),
    ...(info.credit === undefined ? [] : [['credit', printable(info.credit)]]),
    ['shards', String(info.shards)],
    ...info.sections.map(({ name, bytes }, index) => [
      index === 0 ? 'sections' : '',
      name.padEnd(24) + size(bytes),
    ]),
  ];
  return rows.map(([label, value]) => label.padEnd(10) + value).join('\n');
}

function componentsLine({ count, largest, example }: GraphInfo['components'], noun: string): string {
  return `${counted(count, noun)}; the largest has ${counted(largest, 'vertex', 'vertices')}, such as ${quote(example)}`;
}

function diameterRows({ diameter, diameterEnds }: Pick<GraphInfo, 'diameter' | 'diameterEnds'>): string[][] {
  if (!diameterEnds) return [];
  const [from, to] = diameterEnds;
  return [['diameter', `${diameter}, from ${quote(from)} to ${quote(to)}`]];
}

function readingRows({ read, directed }: Pick<GraphInfo, 'read' | 'directed'>): string[][] {
  if (!read) return [];
  const usual = directed ? 'one-way edges were kept' : 'every edge goes both ways';
  return [
    ['read', `as ${read.format}: ${read.columns}`],
    ['direction', read.direction ?? usual],
  ].map(([label, text]) => [label, printable(text)]);
}

/** Text that comes from the file must not steer a terminal. */
function printable(text: string): string {
  return text.replace(/\p{Cc}/gu, '?');
}

function columnRows({ columns }: Pick<GraphInfo, 'columns'>): string[][] {
  if (!columns) return [];
  const { edges, vertices, coordinates } = columns;
  const lists = Object.entries({ edges, vertices })
    .filter(([, entries]) => entries.length > 0)
    .map(([of, entries], index) => [
      index === 0 ? 'columns' : '',
      `of ${of}: ${entries.map(({ name, type }) => `${quote(name)} (${type})`).join(', ')}`,
    ]);
  if (!coordinates) return lists;
  return [
    ...lists,
    [
      'places',
      `${quote(coordinates.y)} and ${quote(coordinates.x)}, ${coordinates.projected ? 'projected' : 'in degrees'}`,
    ],
  ];
}

function hierarchyLine({ arcs, coreVertices, exact }: NonNullable<GraphInfo['hierarchy']>): string {
  const extent = coreVertices > 0 ? `a core of ${counted(coreVertices, 'vertex', 'vertices')}` : 'complete';
  return `${extent}, ${counted(arcs, 'upward arc')}, ${exact ? 'exact' : 'a guide only'}`;
}
