/** Files that are no graph that we read, but whose lines could pass for an edge list's. */
import { badInput, option } from '@eic/core';
import { SPACE } from './ascii.js';
import type { Head } from './lines.js';

const SAVE_AS_TABLE = 'Save the graph as CSV, JSON or an edge list.';

/** The first that matches names the file. A Graphviz file may have a line `graph [`, so it comes before GML. */
const KINDS: [name: string, pattern: RegExp, hint?: string][] = [
  ['GraphML (XML)', /^\s*<[^]*<graphml|^\s*<graphml/i],
  ['GEXF (XML)', /^\s*<[^]*<gexf|^\s*<gexf/i],
  [
    'OpenStreetMap XML',
    /^\s*<[^]*<osm\b|^\s*<osm\b/,
    'Turn it into a table of edges with OSMnx or osm2pgrouting.',
  ],
  ['XML or HTML', /^\s*<(\?xml|!doctype|!--|html)/i],
  ['Graphviz', /^\s*(strict\s+)?(di)?graph(\s+("[^"]*"|[\w.]+)|\s*"[^"]*")?\s*\{/im],
  ['GML', /^\s*graph\s*\[/m],
  ['a TNTP network', /^\s*<NUMBER OF (ZONES|NODES|LINKS)>/m, 'Save its table of links as CSV.'],
  ['a Git LFS pointer', /^version https:\/\/git-lfs/, 'Fetch the file itself with git lfs pull.'],
  ['a list of DIMACS queries or coordinates', /^p\s+aux\s+sp\b/m, 'Give the .gr file that belongs to it.'],
  [
    'an edge list of tuples with blanks inside and between them',
    /^\([^()\n]*, [^()\n]*\) \(/m,
    "Put tabs between the columns: in NetworkX, write_weighted_edgelist(G, path, delimiter='\\t').",
  ],
];

/** Under each line `# vertex` stand its neighbours, which would pass for edges below a comment. */
function isLgl(start: string, name: string): boolean {
  if (!/^# \S+\s*\n/.test(start)) return false;
  if (name.endsWith('.lgl')) return true;
  const lines = start.split('\n').map((line) => line.trim().split(/\s+/));
  const heads = new Set(lines.filter(([first]) => first === '#').map(([, vertex]) => vertex));
  const namesNeighbour = lines.some(([first], index) => heads.has(first) && lines[index - 1]?.[1] !== first);
  return heads.size > 1 && namesNeighbour && lines.every((words) => words.length <= 2);
}

export function refuseBinary(bytes: Uint8Array): void {
  const controls = bytes.filter((byte) => byte < SPACE && (byte < 0x09 || byte > 0x0d)).length;
  if (controls > 2 && controls > bytes.length / 50) {
    throw badInput('it is neither an .eicg file nor a graph that eic reads, but binary data', {
      hint: `Check the path. If it is text, name its encoding with ${option('encoding')}.`,
    });
  }
}

export function refuseForeignText({ bytes, name }: Head): void {
  const start = Buffer.from(bytes.subarray(0, 2048)).toString();
  const [kind, , hint = SAVE_AS_TABLE] = KINDS.find(([, pattern]) => pattern.test(start)) ?? [];
  if (kind) throw badInput(`it is ${kind}, which eic does not read`, { hint });
  if (isLgl(start, name))
    throw badInput('it is LGL, which eic does not read', {
      hint: 'Save the graph as NCOL, which is an edge list.',
    });
  if (name.endsWith('.v') && /^\d+\s*[\r\n]/.test(start)) {
    throw badInput('it lists only the vertices of a Graphalytics graph', {
      hint: 'Give the .e file beside it.',
    });
  }
}
