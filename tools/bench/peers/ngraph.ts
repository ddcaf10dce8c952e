/** ngraph.path's exact finders, without coordinates. Its third, `aGreedy`, may miss the shortest path. */
import createGraph from 'ngraph.graph';
import { aStar, nba } from 'ngraph.path';
import { readWsg } from './wsg.js';

/** Gives the length of the path found, or Infinity. */
export type Finder = (from: number, to: number) => number;

export function ngraphFinders(wsg: string): Record<'aStar' | 'nba', Finder> {
  const graph = createGraph<unknown, number>();
  readWsg(
    wsg,
    (vertex) => graph.addNode(vertex),
    (from, to, weight) => graph.addLink(from, to, weight),
  );
  const createFinder = (create: typeof nba): Finder => {
    const finder = create(graph, { distance: (_from, _to, link) => link.data });
    return (from, to) => {
      const ids = finder.find(from, to).map((node) => node.id);
      const links = ids.slice(1).map((id, at) => graph.getLink(ids[at], id) ?? graph.getLink(id, ids[at]));
      return ids.length === 0 ? Infinity : links.reduce((sum, link) => sum + (link?.data ?? NaN), 0);
    };
  };
  return { aStar: createFinder(aStar), nba: createFinder(nba) };
}
