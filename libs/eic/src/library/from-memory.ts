/** Graphs from edges that a program has at hand. */
import { badUsage } from '@eic/graph';
import type { FileOptions } from '../options/types.js';
import type * as Public from '../public.js';
import { checkOptions } from './check-options.js';
import { edgesOfGraphology, encodeEdges } from './edges.js';
import { OpenGraph } from './graph.js';
import { inHost } from './host.js';
import { inLibraryWords, listenersOf } from './wording.js';

export const graphFromEdges: typeof Public.graphFromEdges = (edges, given = {}) =>
  inLibraryWords(async () => {
    const options = { ...checkOptions('graphFromEdges', given), ...listenersOf(given) };
    if (typeof edges !== 'object' || edges === null) throw badUsage('the edges must be iterable');
    return build(edges, options);
  });

export const graphFromGraphology: typeof Public.graphFromGraphology = (graph, given = {}) =>
  inLibraryWords(async () => {
    const { weight, directed = graph.directedSize > 0, ...rest } = checkOptions('graphFromGraphology', given);
    const options = { ...rest, ...listenersOf(given), directed };
    return build(edgesOfGraphology(graph, { ...options, weight }), { ...options, vertices: graph.nodes() });
  });

async function build(
  edges: Iterable<Public.Edge> | AsyncIterable<Public.Edge>,
  options: Public.EdgesOptions & FileOptions,
): Promise<OpenGraph> {
  return OpenGraph.start(await inHost('build', await encodeEdges(edges, options), options), options);
}
