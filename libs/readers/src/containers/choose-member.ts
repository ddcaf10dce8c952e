/** Which file of an archive or a folder is the graph. Where two could be, neither is taken by chance. */
import { basename } from 'node:path/posix';
import { badInput, badUsage, option, quote, quoteWhole } from '@eic/graph';
import type { Observer } from '@eic/graph';
import { withoutCompressionSuffix } from '@eic/io';
import { findEnds, findUsualEnds } from '../columns/ends.js';
import { chooseLayer } from '../layers/choose-layer.js';
import { SAMPLE_BYTES } from '../lines.js';
import type { ReadOptions } from '../options.js';
import { HEADER_BYTES, kindOfFile } from '../shapefile/shape-type.js';
import { findDelimiter } from '../table/delimiter.js';
import { HOLDINGS } from '../table/holdings.js';
import type { Holding } from '../table/holdings.js';
import { COMMENTS, sampleRows, usualWidth } from '../table/sample.js';
import type { Row } from '../table/sample.js';
import { chooseParts } from './choose-parts.js';
import type { Entry } from './choose-parts.js';

/** What systems and programs leave in an archive. */
const LITTER = /(^|\/)(__macosx\/|\.[^./]|thumbs\.db$|_success$)/;
const DOCUMENTS =
  /^(read_?me|licen[cs]e|copying|citation|changelog|manifest|notice)\b|\.(md|rst|pdf|html?|docx?|rtf|bib|tex|png|jpe?g|gif|svg|py|r|m|sh|ipynb|ya?ml|log|properties|md5|sha\d+)$/;
/** Files that describe the vertices, or go with a graph in some other way. */
const COMPANIONS =
  /^(meta|ent|rel)\.|\.(v|co|ss|p2p|xyz?|clu|vec|types)$|-(bfs|cdlp|lcc|pr|sssp|wcc)$|(^|[^a-z])(nodes?|nodelist|nodenames?|vertex|vertices|labels?|features?|attrs?|attributes|gprops|metadata|coords?|coordinates|trips|flow)([^a-z]|$)/;
/** Such a table, as in `node_pairs.csv`, holds edges if its header says so. */
const TABLE_OF_NODES = /(node|vert).*\.(csv|tsv|txt)$/;
const NAMES_EDGES = /(^|[^a-z])(edges?|edgelist|links|arcs|relationships)([^a-z]|$)/;
const GRAPH_EXTENSIONS =
  /\.(eicg|gr|dimacs|mtx|graph|metis|net|paj|konect|w?el|edges|edgelist|ncol|e|w?sg|graphml|gexf|gml|adjlist|tntp|npz|osm|pbf)$/;
/** Their first lines say nothing of whether they hold edges. */
const OPAQUE_EXTENSIONS = /\.(json|jsonl|ndjson|xml|parquet|pq|arrows?|feather|ipc|xlsx|zip|tar|tgz)$/;

const SHAPEFILE_EXTENSIONS = /\.(shp|shx|dbf|prj|cpg|cst|sbn|sbx|qix|qpj|qmd|qml|sld|lyrx?|atx|ai[hn]|xml)$/;

/** More members are not looked into, and all count as candidates. */
const MAX_INSPECTED = 64;

const plainName = ({ name }: Entry): string => withoutCompressionSuffix(basename(name)).toLowerCase();

export interface ContainerOptions extends ReadOptions, Observer {
  /** The caller brings the choice, since that of a graph needs every format, and that of a list none. */
  choose: (...choice: Parameters<typeof chooseGraph>) => Entry[] | Promise<Entry[]>;
}

/** The file that is the graph, or the files that are its parts. `container` is "archive" or "folder". */
export async function chooseGraph(
  container: string,
  entries: readonly Entry[],
  options: ReadOptions,
): Promise<Entry[]> {
  if (options.member !== undefined) return [namedMember(entries, options.member)];
  const files = entries.filter(({ name }) => !LITTER.test(name.toLowerCase()));
  if (files.length === 1) return files;
  const data = withoutDocuments(files);
  const shapefile = await chooseShapefile(data, options);
  if (shapefile) return [shapefile];
  const byMakers = byConvention(data);
  if (byMakers.length === 1) return byMakers;

  const own: Entry[] = [];
  for (const member of data) {
    const name = plainName(member);
    const mayBeEdges = TABLE_OF_NODES.test(name) && data.length <= MAX_INSPECTED;
    if (
      NAMES_EDGES.test(name) ||
      !COMPANIONS.test(name) ||
      (mayBeEdges && findUsualEnds((await firstRows(member)).rows[0]?.cells ?? []))
    )
      own.push(member);
  }
  if (own.length === 1) return own;
  const candidates: Entry[] = [];
  const sure: Entry[] = [];
  for (const member of own) {
    const evidence = own.length > MAX_INSPECTED ? 'edges' : await inspect(member);
    if (evidence) candidates.push(member);
    if (evidence === 'edges') sure.push(member);
  }
  const named = sure.length > 0 && sure.every((member) => NAMES_EDGES.test(plainName(member)));
  const likeliest = named ? sure : candidates;
  // Where every name is like `trips-1.csv`, the files go with no other graph.
  const parts = await chooseParts(own.length > 0 ? likeliest : await withNamedEnds(data), data, options);
  if (parts) return parts;
  if (likeliest.length === 1) return likeliest;
  const reason =
    candidates.length > 0
      ? `the ${container} holds ${candidates.length} files that could be the graph: ${listed(candidates)}`
      : `no file in the ${container} looks like a graph: it holds ${listed(entries)}`;
  const choose =
    container === 'folder'
      ? 'Name the file, or each of its parts.'
      : `Choose with ${option('member', 'NAME')}.`;
  const rule =
    candidates.length > 1 ? ' Files are taken as parts only if they are tables with the same columns.' : '';
  throw badInput(reason, { hint: choose + rule });
}

/** Undefined if there is none, or if another file could be the graph. */
async function chooseShapefile(files: readonly Entry[], { layer }: ReadOptions): Promise<Entry | undefined> {
  const shapes = files.filter(({ name }) => /\.shp$/i.test(name));
  if (shapes.length === 0) return undefined;
  const others = files.filter((file) => !SHAPEFILE_EXTENSIONS.test(plainName(file)));
  for (const other of layer === undefined ? others : []) if (await inspect(other)) return undefined;
  const names = shapes.map(({ name }) => basename(name));
  const layers = [];
  for (const entry of shapes) {
    const name = new Set(names).size < names.length ? entry.name : basename(entry.name);
    const header = await entry.open(({ bytes }) => bytes.peek(HEADER_BYTES));
    layers.push({ entry, name: name.replace(/\.shp$/i, ''), kind: kindOfFile(header) });
  }
  return chooseLayer(layers, layer).entry;
}

/** The files that may hold data. */
export function withoutDocuments(files: readonly Entry[]): Entry[] {
  return files.filter(
    (file) => file.size > 0 && !LITTER.test(file.name.toLowerCase()) && !DOCUMENTS.test(plainName(file)),
  );
}

async function withNamedEnds(files: readonly Entry[]): Promise<Entry[]> {
  const found: Entry[] = [];
  for (const file of files) if (findEnds((await firstRows(file)).rows[0]?.cells ?? [])) found.push(file);
  return found;
}

/** For a table of vertices, or a list. Nothing can name it, so its own name must. */
export function chooseMemberHolding(members: readonly Entry[], holding: Holding): Entry {
  const files = members.filter(({ name }) => !LITTER.test(name.toLowerCase()));
  const named =
    files.length === 1 ? files : files.filter((member) => HOLDINGS[holding].test(plainName(member)));
  if (named.length === 1) return named[0];
  throw badInput(`it is not clear which file of the archive lists the ${holding}: ${listed(files)}`, {
    hint: 'Unpack that one.',
  });
}

/** KONECT calls its graph `out.NAME`. SuiteSparse calls it `NAME/NAME.mtx`, and what goes with it `NAME_…`. */
function byConvention(members: readonly Entry[]): Entry[] {
  return members.filter((member) => {
    const stem = /(?:^|\/)([^/]+)\/\1\.mtx$/.exec(member.name)?.[1];
    const goesWithIt = (other: Entry): boolean =>
      other === member || basename(other.name).startsWith(`${stem}_`);
    return plainName(member).startsWith('out.') || (stem !== undefined && members.every(goesWithIt));
  });
}

/** Undefined for prose and the like. */
async function inspect(member: Entry): Promise<'edges' | 'perhaps' | undefined> {
  const name = plainName(member);
  if (GRAPH_EXTENSIONS.test(name) || NAMES_EDGES.test(name)) return 'edges';
  if (OPAQUE_EXTENSIONS.test(name)) return 'perhaps';
  const { rows, delimiter } = await firstRows(member);
  const { width, share } = usualWidth(rows.slice(rows.length >> 1));
  const isProse = delimiter === undefined && width > 4;
  if (width < 2 || share < 0.9 || isProse) return undefined;
  return width <= 3 || findEnds(rows[0].cells) ? 'edges' : 'perhaps';
}

async function firstRows(member: Entry): Promise<{ rows: Row[]; delimiter?: string }> {
  const head = await member.open(({ bytes }) => bytes.peek(SAMPLE_BYTES));
  const delimiter = findDelimiter(head);
  return {
    delimiter,
    rows: sampleRows(head, { delimiter, comments: COMMENTS }, 100).filter(({ marked }) => !marked),
  };
}

/** By its whole name, or by the end of it. */
function namedMember(members: readonly Entry[], wanted: string): Entry {
  const exact = members.filter(({ name }) => name === wanted || name === `./${wanted}`);
  const found = exact.length > 0 ? exact : members.filter(({ name }) => name.endsWith(`/${wanted}`));
  if (found.length === 1) return found[0];
  throw badUsage(
    `the archive has ${found.length > 0 ? 'more than one' : 'no'} file ${quote(wanted)}`,
    `It holds ${listed(found.length > 0 ? found : members)}.`,
  );
}

/** The names stay whole, to be given back. */
function listed(members: readonly Entry[]): string {
  const names = members.slice(0, 24).map(({ name }) => quoteWhole(name));
  return names.join(', ') + (members.length > names.length ? ', …' : '');
}
