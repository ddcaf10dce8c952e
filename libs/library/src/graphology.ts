import { badInput, quote } from '@eic/graph';
import type { Edge, GraphologyLike, GraphologyOptions } from './public.js';

export function* edgesOfGraphology<Attributes extends object>(
  graph: GraphologyLike<Attributes>,
  weightOf: GraphologyOptions<Attributes>['weight'],
  directed: boolean,
): Generator<Edge> {
  for (const { source, target, attributes, undirected } of graph.edgeEntries()) {
    const weight =
      typeof weightOf === 'function'
        ? weightOf(attributes)
        : (attributes as Record<string, number | undefined>)[weightOf ?? 'weight'];
    if (weight === undefined && weightOf !== undefined) {
      throw badInput(`the edge from ${quote(source)} to ${quote(target)} has no such weight`);
    }
    yield [source, target, weight];
    if (directed && undirected) yield [target, source, weight];
  }
}
