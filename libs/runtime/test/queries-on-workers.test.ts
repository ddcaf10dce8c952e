import { describe, test } from 'vitest';
import { makeGraph, plainDijkstra, scratchFolder, seededChance } from '@eic/testing';
import { QUERY_SETTINGS, expectBatches, expectQuery } from './expect-queries.js';
import { convertPlain, expectExact, withSession } from './helpers.js';

const folder = scratchFolder();

describe.each([false, true])('on 2 workers, with directed %s', (directed) => {
  test.each([
    ['skewed', 'often zero'],
    ['uniform', 'tenths'],
    ['grid', 'integers'],
    ['core with a tail', 'lost to rounding'],
  ])('queries on %s with weights %s are exact', async (shape, weights) => {
    const chance = seededChance(3);
    const graph = { ...makeGraph(shape, weights, 1300, 4), directed };
    // Most streets run both ways, or little would be reachable.
    graph.edges.push(
      ...graph.edges.filter(() => chance() < 0.6).map(([from, to, weight]) => [to, from, 2 * weight]),
    );
    await withSession(
      await convertPlain(folder, graph, { shardArcs: 3000, hierarchy: false }),
      { threads: 2 },
      async (session) => {
        const near = plainDijkstra(graph, 5)
          .filter(Number.isFinite)
          .sort((first, second) => first - second);
        await expectQuery(session, graph, [5], { limit: near[near.length >> 2] });
        await expectQuery(session, graph, [5, 700, 1200], { targets: [40, 900] });
        await expectBatches(session, graph, [5, 1200], [0, 650, 1299]);
        for (const setting of QUERY_SETTINGS.slice(2)) await expectExact(session, graph, 5, setting);
      },
    );
  });
});
