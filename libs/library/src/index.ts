/** The package's entry point. public.d.ts declares and documents it. */
import { resolve } from 'node:path';
import { isPlainEicg, openGraphFile } from '@eic/api';
import { badUsage } from '@eic/graph';
import { checkOptions, checkPath } from './arguments.js';
import { encodeEdges } from './edges.js';
import { OpenGraph } from './graph.js';
import { edgesOfGraphology } from './graphology.js';
import { inHost } from './host.js';
import type * as Public from './public.js';

export { EicError } from '@eic/graph';

export const convert: typeof Public.convert = async (input, output, options = {}) => {
  checkOptions(options);
  const report = await inHost(
    'convert',
    { input: resolve(checkPath(input)), output: resolve(checkPath(output)) },
    options,
  );
  const { format, vertices, edges, loops, duplicates, bytes, ms } = report;
  return { format, vertices, edges, loops, duplicates, bytes, ms };
};

export const openGraph: typeof Public.openGraph = async (path, options = {}) => {
  checkOptions(options);
  const request = { path: resolve(checkPath(path)) };
  const file = isPlainEicg(request.path)
    ? await openGraphFile(request.path, options)
    : await inHost('open', request, options);
  return OpenGraph.start(file, options);
};

export const graphFromEdges: typeof Public.graphFromEdges = async (edges, options = {}) => {
  checkOptions(options);
  if (typeof edges !== 'object' || edges === null) throw badUsage('the edges must be iterable');
  return OpenGraph.start(await inHost('build', await encodeEdges(edges, options), options), options);
};

export const graphFromGraphology: typeof Public.graphFromGraphology = async (graph, options = {}) => {
  const { weight, directed = graph.directedSize > 0, ...rest } = options;
  return graphFromEdges(edgesOfGraphology(graph, weight, directed), {
    ...rest,
    directed,
    vertices: graph.nodes(),
  });
};
