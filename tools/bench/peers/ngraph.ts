/** ngraph.path's exact finders. Its third, `aGreedy`, may miss the shortest path. This file runs in browsers too. */
import createGraph from 'ngraph.graph';
import type { Node } from 'ngraph.graph';
import { aStar, nba } from 'ngraph.path';
import { readWsg } from './wsg.js';

/** Gives the length of the path found, or Infinity. */
export type Finder = (from: number, to: number) => number;

/** With `points`, which has x and y of each vertex in turn, there are also finders that the straight line guides. */
export function ngraphFinders(wsg: Uint8Array, points?: ArrayLike<number>): Record<string, Finder> {
  const graph = createGraph<unknown, number>();
  const apart = (from: number, to: number): number => {
    const xy = points as ArrayLike<number>;
    return Math.sqrt((xy[2 * from] - xy[2 * to]) ** 2 + (xy[2 * from + 1] - xy[2 * to + 1]) ** 2);
  };
  // No edge weighs less for its length, so the estimate never passes a true distance.
  let leastRate = Infinity;
  readWsg(
    wsg,
    (vertex) => graph.addNode(vertex),
    (from, to, weight) => {
      graph.addLink(from, to, weight);
      if (points && apart(from, to) > 0) leastRate = Math.min(leastRate, weight / apart(from, to));
    },
  );
  const byLine = (from: Node, to: Node): number => leastRate * apart(from.id as number, to.id as number);
  const createFinder = (create: typeof nba, heuristic?: typeof byLine): Finder => {
    const finder = create(graph, { distance: (_from, _to, link) => link.data, heuristic });
    return (from, to) => {
      const ids = finder.find(from, to).map((node) => node.id);
      const links = ids.slice(1).map((id, at) => graph.getLink(ids[at], id) ?? graph.getLink(id, ids[at]));
      return ids.length === 0 ? Infinity : links.reduce((sum, link) => sum + (link?.data ?? NaN), 0);
    };
  };
  return {
    aStar: createFinder(aStar),
    nba: createFinder(nba),
    ...(points && { 'guided aStar': createFinder(aStar, byLine), 'guided nba': createFinder(nba, byLine) }),
  };
}
