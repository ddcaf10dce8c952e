/**
 * eic in a web page or a Web Worker. It has the same `Graph` as in Node, and needs no bundler plug-in and no special header.
 */
import type { Graph, OpenOptions } from '../public.js';

export type * from '../public.js';
export { EicError, graphFromEdges, graphFromGraphology } from '../public.js';

/** An `.eicg` file, plain or compressed with gzip. A string is a URL. Bytes are copied, so they may be changed afterwards. */
export type GraphSource = string | URL | Response | Blob | ArrayBufferLike | ArrayBufferView;

/** The other options of `openGraph` need Node, and are refused. `changes` must be rows. */
export type BrowserOpenOptions = Pick<
  OpenOptions,
  | 'signal'
  | 'onProgress'
  | 'onNotice'
  | 'check'
  | 'directed'
  | 'unweighted'
  | 'changes'
  | 'avoid'
  | 'hierarchy'
>;

/** Reads the whole file into memory, and checks it. */
export function openGraph(
  source: GraphSource | PromiseLike<GraphSource>,
  options?: BrowserOpenOptions,
): Promise<Graph>;
