import { expect, test } from 'vitest';
import { makeGraph, neighboursOf, plainDijkstra, seededChance } from '@eic/testing';
import { contractInOrder } from '../src/changes/contract-in-order.js';
import { NO_MIDDLE } from '../src/contraction/overlay-graph.js';

function contractPlain(graph, order, bounds = {}) {
  const rows = neighboursOf(graph);
  const offsets = new Int32Array(rows.length + 1);
  rows.forEach((row, vertex) => (offsets[vertex + 1] = offsets[vertex] + row.size));
  const targets = Int32Array.from(rows.flatMap((row) => [...row.keys()]));
  const weights = Float64Array.from(rows.flatMap((row) => [...row.values()]));
  return contractInOrder({ offsets, targets, weights, middles: targets.map(() => NO_MIDDLE) }, order, {
    names: Int32Array.from(rows.keys()),
    directed: graph.directed,
    maxArcs: Infinity,
    maxWork: Infinity,
    ...bounds,
  });
}

const edgesOf = (rounds) =>
  rounds.flatMap(({ tails, heads, weights }) =>
    Array.from(tails, (tail, arc) => [tail, heads[arc], weights[arc]]),
  );

test.each(
  ['integers', 'equal', 'often zero', 'all zero', 'one huge outlier'].flatMap((weights) =>
    [false, true].map((directed) => [weights, directed]),
  ),
)('in any order, climbing from both ends gives every distance: %s, directed %s', (weights, directed) => {
  for (const [seed, shape] of ['grid', 'skewed', 'ring', 'star'].entries()) {
    const graph = { ...makeGraph(shape, weights, 30, seed), directed };
    const chance = seededChance(seed);
    const turns = Array.from({ length: graph.vertices }, chance);
    const order = Int32Array.from(turns.keys()).sort((first, second) => turns[first] - turns[second]);
    const { roundOf, outgoing, incoming = outgoing } = contractPlain(graph, order);
    const [up, down] = [outgoing, incoming].map((rounds) => {
      const upward = { vertices: graph.vertices, edges: edgesOf(rounds), directed: true };
      expect(upward.edges.filter(([tail, head]) => roundOf[tail] >= roundOf[head])).toEqual([]);
      return turns.map((_, vertex) => plainDijkstra(upward, vertex));
    });
    const meet = (from, to) => Math.min(...from.map((distance, top) => distance + to[top]));
    expect(up.map((from) => down.map((to) => meet(from, to)))).toEqual(
      turns.map((_, source) => plainDijkstra(graph, source)),
    );
  }
});

test('an order that adds too many arcs, or takes too much work, is given up', () => {
  const star = { ...makeGraph('star', 'equal', 40, 1), directed: false };
  const hubFirst = Int32Array.from({ length: 40 }, (_, vertex) => vertex);
  for (const bound of [{ maxArcs: 39 }, { maxWork: 5000 }]) {
    expect(contractPlain(star, hubFirst, bound)).toBeUndefined();
    expect(edgesOf(contractPlain(star, hubFirst.toReversed(), bound).outgoing)).toHaveLength(39);
  }
});
