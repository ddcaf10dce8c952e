import fc from 'fast-check';
import { describe, expect, test } from 'vitest';
import { makeGraph, neighboursOf, plainDijkstra, scratchFolder, seededChance, treeFault } from '@eic/testing';
import { streamMatrix, streamRoutes } from '../src/session/batches.js';
import { ALGORITHMS } from '../src/session/options.js';
import { convertPlain, expectExact, withSession, withSettings } from './helpers.js';

const folder = scratchFolder();

// A query stays local, starts locally and is handed to the engine, or goes straight there.
const SETTINGS = [
  { localArcs: Infinity },
  { localArcs: 6 },
  { localArcs: 0, serialFrontier: 0 },
  ...ALGORITHMS.map((algorithm) => ({ algorithm })),
  { algorithm: 'delta', lightHeavy: true },
];

/** Checks one query in every setting, and that stable parents are the same in all. */
async function expectQuery(session, graph, sources, { limit = Infinity, targets }) {
  const shortest = plainDijkstra(graph, sources);
  const linked = new Set(graph.edges.flatMap(([from, to]) => (from === to ? [] : [from, to])));
  const farthest =
    targets && Math.max(0, ...targets.filter((each) => linked.has(each)).map((each) => shortest[each]));
  const horizon = Math.min(limit, farthest ?? Infinity);
  const expected = shortest.map((distance) => (distance <= horizon ? distance : Infinity));
  const stable = new Set();
  for (const setting of SETTINGS) {
    for (const stableParents of [false, true]) {
      const { reached } = await session.search(sources, { ...setting, limit, targets, stableParents });
      if (targets) {
        const picked = await session.result.rows(targets);
        expect([...picked.distances]).toEqual(targets.map((target) => expected[target]));
      }
      const rows = await session.result.rows();
      expect([...rows.distances], JSON.stringify(setting)).toEqual(expected);
      expect(reached).toBe(expected.filter(Number.isFinite).length);
      expect(treeFault(graph, sources, rows.distances, rows.parents)).toBeUndefined();
      const rootOf = (vertex) =>
        rows.parents[vertex] === vertex || vertex < 0 ? vertex : rootOf(rows.parents[vertex]);
      if (new Set(sources).size > 1)
        expect([...rows.sources]).toEqual(expected.map((_, vertex) => rootOf(vertex)));
      await session.verify();
      if (stableParents) stable.add(rows.parents.join());
    }
  }
  expect(stable.size).toBe(1);
}

function expectRoute(graph, [from, to], { vertices, distances }) {
  const shortest = plainDijkstra(graph, from);
  if (shortest[to] === Infinity) return expect(vertices).toEqual([]);
  const neighbours = neighboursOf(graph);
  expect([vertices[0], vertices.at(-1), new Set(vertices).size]).toEqual([from, to, vertices.length]);
  expect(distances).toEqual(vertices.map((vertex) => shortest[vertex]));
  expect(distances.slice(1)).toEqual(
    vertices.slice(1).map((vertex, at) => distances[at] + neighbours[vertices[at]].get(vertex)),
  );
}

async function expectBatches(session, graph, sources, targets, limit = Infinity) {
  for (const setting of SETTINGS.slice(0, 3)) {
    const cells = [];
    await withSettings({ ...setting, limit }, (options) =>
      streamMatrix(session, { sources, targets, options, text: false }, (bytes) => {
        cells.push(...new Float64Array(bytes.buffer));
      }),
    );
    const rows = sources.map((source) =>
      plainDijkstra(graph, source).map((distance) => (distance <= limit ? distance : Infinity)),
    );
    expect(cells).toEqual(rows.flatMap((row) => targets?.map((target) => row[target]) ?? row));

    const pairs = sources.flatMap((from) => (targets ?? sources).map((to) => [from, to]));
    const routed = [];
    await withSettings(setting, (options) =>
      streamRoutes(session, pairs, { options }, (route, pair) => {
        routed.push(pair);
        expectRoute(graph, pair, route);
      }),
    );
    expect(routed).toEqual(pairs);
    expectRoute(graph, pairs[0], await session.route(...pairs[0], setting));
  }
}

test('any query on any small graph agrees with a plain Dijkstra', async () => {
  const weights = fc.constantFrom(fc.nat(3), fc.nat(30), fc.constantFrom(0, 0.1, 0.2, 0.3, 1e17));
  const cases = fc.tuple(fc.integer({ min: 1, max: 12 }), weights).chain(([vertices, weight]) => {
    const vertex = fc.nat(vertices - 1);
    return fc.record({
      vertices: fc.constant(vertices),
      directed: fc.boolean(),
      edges: fc.array(fc.tuple(vertex, vertex, weight), { maxLength: 30, size: 'max' }),
      sources: fc.array(vertex, { minLength: 1, maxLength: 3 }),
      targets: fc.option(fc.array(vertex, { minLength: 1, maxLength: 3 }), { nil: undefined, freq: 2 }),
      limit: fc.option(weight, { nil: undefined, freq: 2 }),
    });
  });
  const property = fc.asyncProperty(cases, async ({ sources, targets, limit, ...graph }) => {
    await withSession(await convertPlain(folder, graph), {}, async (session) => {
      await expectQuery(session, graph, sources, { limit, targets });
      await expectBatches(session, graph, sources, targets, limit);
    });
  });
  await fc.assert(property, { seed: 2, numRuns: 200 });
});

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
      await convertPlain(folder, graph, { shardArcs: 3000 }),
      { threads: 2 },
      async (session) => {
        const near = plainDijkstra(graph, 5)
          .filter(Number.isFinite)
          .sort((first, second) => first - second);
        await expectQuery(session, graph, [5], { limit: near[near.length >> 2] });
        await expectQuery(session, graph, [5, 700, 1200], { targets: [40, 900] });
        await expectBatches(session, graph, [5, 1200], [0, 650, 1299]);
        for (const setting of SETTINGS.slice(2)) await expectExact(session, graph, 5, setting);
      },
    );
  });
});

test('a directed search pulls over the reverse arcs', async () => {
  const graph = { ...makeGraph('uniform', 'uniform', 4000, 1), directed: true };
  await withSession(await convertPlain(folder, graph), { threads: 2 }, async (session) => {
    for (const algorithm of ['eic', 'eic-paper']) {
      expect((await expectExact(session, graph, 7, { algorithm })).pulls).toBeGreaterThan(0);
    }
  });
});

test('a limit or a near target stops every algorithm early', async () => {
  const graph = makeGraph('chain', 'tenths', 4000, 1);
  await withSession(await convertPlain(folder, graph), {}, async (session) => {
    for (const algorithm of ALGORITHMS) {
      for (const bounds of [{ limit: 30 }, { targets: [20] }]) {
        const { counters } = await session.search(0, { algorithm, ...bounds });
        expect(counters.traversals, algorithm).toBeLessThan(200);
      }
    }
  });
});
