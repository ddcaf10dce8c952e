import { readFileSync } from 'node:fs';
import { expect, test } from 'vitest';
import { changeGraph, convertInput, eicgDestination } from '@eic/builder';
import { StoredColumns, trusted, viewGraph } from '@eic/eicg';
import { streetIndexFault } from '@eic/geo';
import { withKnobs } from '@eic/graph';
import { readInput } from '@eic/io';
import { InlinePool } from '@eic/parallel';
import {
  ROOT,
  WEIGHTS,
  makeGraph,
  neighboursOf,
  randomChanges,
  scratchFolder,
  seededChance,
} from '@eic/testing';
import { checkChecksums } from '../src/file-checks.js';
import { checkStructure } from '../src/structure-checks.js';
import { mapInPlace } from '../src/mapped-file.js';
import { expectBatches, expectRoute } from './expect-queries.js';
import { convertPlain, expectExact, withSession } from './helpers.js';

const folder = scratchFolder();
const open = (path) => readInput(path, async (input) => mapInPlace(input));

/** Gives the path of the changed file, which has passed the checks. */
async function change(path, rows, options) {
  const changed = folder.fresh().path('changed.eicg');
  const column = (type, index) => type.from(rows, (row) => row[index]);
  const changes = {
    tails: column(Int32Array, 0),
    heads: column(Int32Array, 1),
    weights: column(Float64Array, 2),
  };
  await changeGraph(await open(path), changes, eicgDestination(changed), options);
  const file = await open(changed);
  await checkChecksums(file, new InlinePool());
  await checkStructure(file, new InlinePool());
  return changed;
}

function plainGraph(shape, weights, directed, size = 500) {
  const { edges } = makeGraph(shape, weights, size, 3);
  const back = directed
    ? edges.filter((_, at) => at % 7 > 0).map(([from, to, weight]) => [to, from, weight])
    : [];
  return { vertices: size + 3, edges: [...edges, ...back], directed };
}

test.each(
  [
    ['grid', 'integers', 'integers', 'hierarchy'],
    ['grid', 'tenths', 'tenths', 'hierarchy'],
    ['grid', 'often zero', 'often zero', 'hierarchy'],
    ['grid', 'equal', 'integers', 'hierarchy'],
    ['grid', 'integers', 'uniform', 'hierarchy'],
    ['grid', 'equal', 'tenths', 'arcs'],
    ['skewed', 'uniform', 'integers', 'layout'],
  ].flatMap((row) => [false, true].map((directed) => [...row, directed])),
)(
  'changes upon changes: %s of %s, to %s, with %s, directed %s',
  async (shape, before, after, preparation, directed) => {
    let graph = plainGraph(shape, before, directed);
    let path = await convertPlain(folder, graph, { cellShift: 5, shardArcs: 512 });
    const chance = seededChance(7);
    for (let round = 0; round < 3; round++) {
      const next = randomChanges(graph, chance, WEIGHTS[after]);
      graph = next.graph;
      path = await withKnobs({ cellShift: 5, shardArcs: 256 }, () =>
        change(path, next.rows, { preparation }),
      );
      const turned = { ...graph, edges: graph.edges.map(([from, to, weight]) => [to, from, weight]) };
      await withSession(path, {}, async (session) => {
        expect(session.graph.hierarchy !== undefined).toBe(preparation === 'hierarchy');
        const ends = (side) => next.rows.slice(0, 5).map((row) => row[side]);
        await expectBatches(session, graph, ends(0), ends(1), Infinity, [{}]);
        for (const [from, to] of next.rows.slice(0, 6)) {
          await expectExact(session, graph, from, {});
          if (directed) await expectExact(session, turned, to, { reverse: true });
          const far = Math.floor(chance() * graph.vertices);
          expectRoute(graph, [far, to], await session.route(far, to));
        }
      });
    }
  },
);

test.each([false, true])(
  'repairs upon repairs are exact among zeros and ties, directed %s',
  async (directed) => {
    const chance = seededChance(5);
    const weight = () => (chance() < 0.15 ? 0 : 1 + Math.floor(chance() * 3));
    const grid = plainGraph('grid', 'integers', directed, 2500);
    let graph = { ...grid, edges: grid.edges.map(([from, to]) => [from, to, weight()]) };
    let path = await convertPlain(folder, graph);
    for (let round = 0; round < 3; round++) {
      const next = randomChanges(graph, chance, () => Math.floor(chance() * 2));
      const phases = new Set();
      graph = next.graph;
      path = await change(path, next.rows, { onProgress: ({ phase }) => phases.add(phase) });
      // Only contracting afresh reports its progress.
      expect(phases).not.toContain('contract');
      await withSession(path, {}, async (session) => {
        expect(session.graph.hierarchy).toBeDefined();
        for (const [from, to] of next.rows.slice(0, 5)) {
          await expectExact(session, graph, from, {});
          const far = Math.floor(chance() * graph.vertices);
          expectRoute(graph, [far, to], await session.route(far, to));
        }
      });
    }
  },
);

test('a repaired hierarchy keeps most of the old order, and has the same bytes on any number of threads', async () => {
  const graph = plainGraph('grid', 'integers', true, 2000);
  const path = await convertPlain(folder, graph);
  const { rows } = randomChanges(graph, seededChance(1), WEIGHTS.integers);
  const [one, two] = [await change(path, rows, { threads: 1 }), await change(path, rows, { threads: 2 })];
  expect(readFileSync(one).equals(readFileSync(two))).toBe(true);
  const [old, repaired] = [viewGraph(trusted(await open(path))), viewGraph(trusted(await open(one)))];
  const oldNumbers = repaired.positionOf.slice(800, 1800).map((position) => old.vertexAt[position]);
  expect(oldNumbers).toEqual(oldNumbers.toSorted());
});

test('no changes, and closing every edge, give sound files', async () => {
  const graph = plainGraph('grid', 'integers', false, 50);
  const same = await change(await convertPlain(folder, graph), []);
  await withSession(same, {}, (session) => expectExact(session, graph, 0, {}));
  const all = neighboursOf(graph).flatMap((row, from) =>
    [...row.keys()].filter((to) => from < to).map((to) => [from, to, Infinity]),
  );
  await withSession(await change(same, all), {}, (session) =>
    expectExact(session, { ...graph, edges: [] }, 0, {}),
  );
});

test('a quantized graph rounds new weights to its quantum', async () => {
  const path = await convertPlain(folder, makeGraph('chain', 'equal', 3, 1), { quantize: 0.1 });
  const { csr } = viewGraph(trusted(await open(await change(path, [[0, 1, 40.26]]))));
  expect(csr.quantum.size).toBe(0.1);
  expect([...csr.shards[0].weights].sort((first, second) => first - second)).toEqual([30, 30, 403, 403]);
});

test.each([
  ['village.osm.pbf', {}],
  ['streets.csv', { keep: ['row', 'street'], weight: 'minutes' }],
])('columns, shapes and the index of streets carry over: %s', async (name, options) => {
  const path = folder.fresh().path('streets.eicg');
  await readInput(`${ROOT}/test-data/${name}`, (input) =>
    convertInput(input, eicgDestination(path), options),
  );
  const old = new StoredColumns(await open(path));
  const { edgeOffsets, edgeHeads } = old.sections;
  const edges = Array.from(edgeHeads.values, (head, edge) => [
    edgeOffsets.values.findLastIndex((at) => at <= edge),
    head,
  ]);
  const added = [
    1,
    edgeOffsets.values.findIndex(
      (_, to) => to > 1 && !edges.some((ends) => ends.includes(1) && ends.includes(to)),
    ),
  ];
  const closed = edges.filter((ends) => ends.includes(0));
  const rows = [...closed.map((ends) => [...ends, Infinity]), [...added, 5]];
  const contentOf = (columns, ends) => [
    columns.all
      .filter(({ of }) => of === 'edge')
      .map((column) => columns.valueOf(column, column.cell(columns.rowOf(...ends)))),
    columns.hasShapes ? columns.shapeOf(columns.rowOf(...ends)) : [],
  ];
  for (const temporary of [false, true]) {
    const file = trusted(await open(await change(path, rows, { temporary })));
    const columns = new StoredColumns(file);
    for (const ends of edges.filter((each) => !closed.includes(each)))
      expect(contentOf(columns, ends)).toEqual(contentOf(old, ends));
    expect(contentOf(columns, added)).toEqual([old.directory.edges.map(() => null), []]);
    expect([columns.credit, columns.hasStreetIndex]).toEqual([old.credit, old.hasStreetIndex && !temporary]);
    expect(streetIndexFault(viewGraph(file), columns)).toBeUndefined();
  }
});
