import fc from 'fast-check';
import { expect, test } from 'vitest';
import { ALGORITHMS } from '@eic/search';
import { makeGraph, scratchFolder } from '@eic/testing';
import { expectBatches, expectQuery } from './expect-queries.js';
import { convertPlain, expectExact, withSession } from './helpers.js';

const folder = scratchFolder();

test('any query on any small graph agrees with a plain Dijkstra', async () => {
  const weights = fc.constantFrom(fc.nat(3), fc.nat(30), fc.constantFrom(0, 0.1, 0.2, 0.3, 1e17));
  const cases = fc.tuple(fc.integer({ min: 1, max: 12 }), weights).chain(([vertices, weight]) => {
    const vertex = fc.nat(vertices - 1);
    return fc.record({
      vertices: fc.constant(vertices),
      directed: fc.boolean(),
      hierarchy: fc.boolean(),
      edges: fc.array(fc.tuple(vertex, vertex, weight), { maxLength: 30, size: 'max' }),
      sources: fc.array(vertex, { minLength: 1, maxLength: 3 }),
      targets: fc.option(fc.array(vertex, { minLength: 1, maxLength: 3 }), { nil: undefined, freq: 2 }),
      limit: fc.option(weight, { nil: undefined, freq: 2 }),
    });
  });
  const property = fc.asyncProperty(cases, async ({ sources, targets, limit, hierarchy, ...graph }) => {
    await withSession(await convertPlain(folder, graph, { hierarchy }), {}, async (session) => {
      await expectQuery(session, graph, sources, { limit, targets });
      await expectBatches(session, graph, sources, targets, limit);
    });
  });
  await fc.assert(property, { seed: 2, numRuns: 200 });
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
