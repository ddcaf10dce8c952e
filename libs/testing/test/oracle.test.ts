import { expect, test } from 'vitest';
import { SHAPES, makeGraph } from '../src/graphs.js';
import { plainDijkstra, treeFault } from '../src/oracle.js';

/** With a parallel edge, a loop, an edge of no weight and a lone vertex. */
const GRAPH = {
  vertices: 5,
  edges: [
    [0, 1, 4],
    [0, 1, 1],
    [1, 1, 0],
    [1, 2, 2],
    [0, 2, 5],
    [3, 2, 0],
  ],
};
const DISTANCES = [0, 1, 3, 3, Infinity];

test('the oracle gives the distances of a graph that is small enough to read', () => {
  expect(plainDijkstra(GRAPH, 0)).toEqual(DISTANCES);
  expect(plainDijkstra({ ...GRAPH, directed: true }, 0)).toEqual([0, 1, 3, Infinity, Infinity]);
  expect(plainDijkstra(GRAPH, [0, 3])).toEqual([0, 1, 0, 0, Infinity]);
});

test.each(Object.keys(SHAPES))('the oracle agrees with Bellman-Ford on: %s', (shape) => {
  const graph = makeGraph(shape, 'tenths', 60, 1);
  const distances = new Array(graph.vertices).fill(Infinity).with(0, 0);
  for (let round = 0; round < graph.vertices; round++) {
    for (const [from, to, weight] of graph.edges) {
      distances[to] = Math.min(distances[to], distances[from] + weight);
      distances[from] = Math.min(distances[from], distances[to] + weight);
    }
  }
  expect(plainDijkstra(graph, 0)).toEqual(distances);
});

test.each([
  [[0, 0, 1, 2, -1], undefined],
  [[1, 0, 1, 2, -1], 'a source is not its own parent'],
  [[0, 0, 0, 2, -1], 'the edge to 2 is not tight'],
  [[0, 0, 1, 1, -1], 'the edge to 3 is not tight'],
  [[0, 0, 1, -1, -1], 'the edge to 3 is not tight'],
  [[0, 0, 3, 2, -1], '2 is its own ancestor'],
])('the fault of the parents %j is: %s', (parents, fault) => {
  expect(treeFault(GRAPH, 0, DISTANCES, parents)).toBe(fault);
});

test('a graph depends on its seed alone', () => {
  const [first, again, other] = [1, 1, 2].map((seed) => makeGraph('skewed', 'uniform', 20, seed));
  expect(again).toEqual(first);
  expect(other).not.toEqual(first);
});
