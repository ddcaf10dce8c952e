/** The forms in which a graph is written out again. */
import { extensionOf } from '../extension.js';

export const EDGE_FORMATS = ['dimacs', 'edgelist', 'csv', 'mtx', 'gap'] as const;
export type EdgeFormat = (typeof EDGE_FORMATS)[number];
export type EdgeTextFormat = Exclude<EdgeFormat, 'gap'>;

/** Which of a vertex's neighbours it lists: all, or those before or after it in vertex order. */
export type Neighbours = 'all' | 'earlier' | 'later';

export interface EdgeConventions {
  neighbours: Neighbours;
  /** Where the format numbers vertices by position instead of keeping their ids. */
  firstNumber?: number;
}

export const EDGE_CONVENTIONS: Record<EdgeFormat, EdgeConventions> = {
  dimacs: { neighbours: 'all', firstNumber: 1 },
  edgelist: { neighbours: 'later' },
  csv: { neighbours: 'later' },
  mtx: { neighbours: 'earlier', firstNumber: 1 },
  gap: { neighbours: 'all', firstNumber: 0 },
};

/** An edge is stored at both its ends, and some formats want it once. An arc is stored once. */
export function neighboursListed(format: EdgeFormat, directed: boolean): Neighbours {
  return directed ? 'all' : EDGE_CONVENTIONS[format].neighbours;
}

const BY_EXTENSION: Record<string, EdgeFormat | undefined> = {
  '.gr': 'dimacs',
  '.csv': 'csv',
  '.mtx': 'mtx',
  '.wsg': 'gap',
  '.sg': 'gap',
};

export function edgeFormatOf(path: string): EdgeFormat {
  return BY_EXTENSION[extensionOf(path)] ?? 'edgelist';
}

/** GAPBS and others go by these names, and would take a weight for a vertex. */
export function omitsWeights(path: string, format: EdgeFormat): boolean {
  return extensionOf(path) === { edgelist: '.el', gap: '.sg' }[format as string];
}

export function lostWeightsNotice(format: EdgeFormat): string {
  const [bare, weighted] = format === 'gap' ? ['.sg', '.wsg'] : ['.el', '.wel'];
  return `a file named ${bare} holds no weights, so they are left out: name it ${weighted} to keep them`;
}
