import { spawnSync } from 'node:child_process';
import { readFileSync, writeFileSync } from 'node:fs';
import { createRequire } from 'node:module';
import { join } from 'node:path';
import Graphology from 'graphology';
import { describe, expect, test } from 'vitest';
import { ROOT, asDimacs, makeGraph, plainDijkstra, scratchFolder } from '@eic/testing';

const LIBRARY = join(ROOT, 'dist/library.cjs');
const { EicError, convert, graphFromEdges, graphFromGraphology, openGraph } = createRequire(import.meta.url)(
  LIBRARY,
);
const folder = scratchFolder();
const TRAM = [
  ['zoo', 'park', 2],
  ['park', 'Zürich HB', 1.5],
  ['zoo', 'Zürich HB', 9],
  ['pier', 'isle', 1],
];

async function using(opening, use) {
  const graph = await opening;
  try {
    return await use(graph);
  } finally {
    await graph.close();
  }
}

const failure = (code) => expect.objectContaining({ code });

test('a result answers by id and by index, also after its graph is closed', async () => {
  const [whole, local] = await using(graphFromEdges(TRAM), (graph) =>
    Promise.all([graph.solve('zoo', { verify: true }), graph.solve('zoo', { limit: 2 })]),
  );
  expect([...whole.distances]).toEqual([0, 2, 3.5, Infinity, Infinity]);
  expect([...whole.parents]).toEqual([0, 0, 1, -1, -1]);
  expect(whole.pathTo('Zürich HB')).toEqual(['zoo', 'park', 'Zürich HB']);
  expect([whole.pathTo('isle'), whole.sourceOf('isle'), whole.sourceOf('park')]).toEqual([
    undefined,
    undefined,
    'zoo',
  ]);
  expect([[...local.reached], [...local.distances], [...local.parents]]).toEqual([
    [0, 1],
    [0, 2, Infinity, Infinity, Infinity],
    [0, 0, -1, -1, -1],
  ]);
  expect([local.distanceTo('park'), local.distanceTo('Zürich HB')]).toEqual([2, Infinity]);
  expect(() => whole.distanceTo('moon')).toThrow(failure('UNKNOWN_VERTEX'));
});

test('nearest sources, routes and tables', () =>
  using(graphFromEdges(TRAM, { directed: true }), async (graph) => {
    expect(graph).toMatchObject({ vertexCount: 5, edgeCount: 4, directed: true });
    const nearest = await graph.solve(new Set(['zoo', 'pier']));
    expect(['park', 'isle'].map((id) => nearest.sourceOf(id))).toEqual(['zoo', 'pier']);
    expect(await graph.path('zoo', 'Zürich HB')).toEqual({
      distance: 3.5,
      vertices: ['zoo', 'park', 'Zürich HB'],
      distances: Float64Array.of(0, 2, 3.5),
    });
    expect(await graph.path('park', 'zoo')).toBeUndefined();
    const rows = await graph.matrix(['park', 'zoo'], ['Zürich HB', 'zoo']);
    expect(rows.map((row) => [...row])).toEqual([
      [1.5, Infinity],
      [3.5, 0],
    ]);
  }));

test('many routes, distances alone, and searches to a vertex', () =>
  using(graphFromEdges(TRAM, { directed: true, quantize: 0.5 }), async (graph) => {
    const pairs = [
      ['zoo', 'Zürich HB'],
      ['park', 'zoo'],
      ['pier', 'pier'],
    ];
    expect(await graph.paths(pairs)).toEqual(await Promise.all(pairs.map((pair) => graph.path(...pair))));
    expect((await graph.paths(pairs, { distancesOnly: true })).map((route) => route?.distance)).toEqual([
      3.5,
      undefined,
      0,
    ]);
    expect(await graph.path('zoo', 'park', { distancesOnly: true })).toEqual({
      distance: 2,
      vertices: [],
      distances: new Float64Array(0),
    });
    expect(await graph.paths([])).toEqual([]);
    await expect(graph.paths(['zoo', 'park'])).rejects.toEqual(failure('BAD_USAGE'));
    for (const limit of [undefined, 3.5]) {
      const toStation = await graph.solve('Zürich HB', { reverse: true, limit });
      expect([toStation.distanceTo('zoo'), toStation.pathTo('zoo')]).toEqual([
        3.5,
        ['zoo', 'park', 'Zürich HB'],
      ]);
    }
  }));

test('ids of every kind are found again', async () => {
  for (const idOf of [(n) => n + 1, (n) => n * 2 ** 33, (n) => 2n ** 63n + BigInt(n), (n) => `é${n}`]) {
    const edges = Array.from({ length: 20_000 }, (_, n) => ({ source: idOf(n), target: idOf(n + 1) }));
    await using(graphFromEdges(edges), async (graph) => {
      const paths = await graph.solve(idOf(0));
      expect(
        edges.every(({ source }, n) => paths.distanceTo(source) === n && graph.idAt(n) === String(source)),
      ).toBe(true);
      expect(graph.indexOf('nowhere')).toBe(-1);
    });
  }
});

test("a graphology graph keeps its order, its lone nodes and its edges' directions", async () => {
  const mixed = new Graphology();
  for (const node of 'dcba') mixed.addNode(node);
  mixed.addDirectedEdge('a', 'b', { km: 2 });
  mixed.addUndirectedEdge('b', 'c', { km: 3 });
  const rows = await using(graphFromGraphology(mixed, { weight: 'km' }), (graph) => graph.matrix(['a', 'c']));
  expect(rows.map((row) => [...row])).toEqual([
    [Infinity, 5, 2, 0],
    [Infinity, 0, 3, Infinity],
  ]);
  await expect(graphFromGraphology(mixed, { weight: 'miles' })).rejects.toEqual(failure('BAD_INPUT'));
});

test.each([
  [[['a', 'b', -1]], 'BAD_INPUT'],
  [[['a', 'b', NaN]], 'BAD_INPUT'],
  [[['a', 'b', '2']], 'BAD_INPUT'],
  [
    [
      ['a', 'b', 1],
      ['b', 'c'],
    ],
    'BAD_INPUT',
  ],
  [[['', 'b']], 'BAD_INPUT'],
  [[['\ud800', 'b']], 'BAD_INPUT'],
  [[[2 ** 60, 1]], 'BAD_USAGE'],
  [[{ from: 'a', to: 'b' }], 'BAD_USAGE'],
  [[], 'BAD_INPUT'],
])('the edges %j are refused with %s', async (edges, code) => {
  const error = await graphFromEdges(edges).catch((caught) => caught);
  expect(error).toBeInstanceOf(EicError);
  expect(error.code).toBe(code);
});

test('wrong options, and use after close, fail with their codes', async () => {
  const graph = await graphFromEdges(TRAM);
  for (const options of [{ limit: -1 }, { limit: '3' }, { limit: NaN }, { algorithm: 'astar' }]) {
    await expect(graph.solve('zoo', options)).rejects.toEqual(failure('BAD_USAGE'));
  }
  await expect(graph.solve([])).rejects.toEqual(failure('BAD_USAGE'));
  const underWay = graph.solve('zoo');
  await Promise.all([graph.close(), graph.close()]);
  expect((await underWay).distanceTo('park')).toBe(2);
  for (const call of [graph.solve('zoo'), graph.path('zoo', 'park'), graph.matrix(['zoo'])]) {
    await expect(call).rejects.toEqual(failure('CLOSED'));
  }
  expect(graph.idAt(0)).toBe('zoo');
});

describe('on a larger graph', () => {
  const plain = makeGraph('grid', 'tenths', 2500, 1);
  const text = folder.write('grid.gr', asDimacs(plain));

  test('overlapping calls each get their own answer, and an aborted one harms none', () =>
    using(openGraph(text, { threads: 2 }), async (graph) => {
      const controller = new AbortController();
      const all = Array.from({ length: plain.vertices }, (_, vertex) => vertex + 1);
      let done = 0;
      let queued;
      // A search that was asked for at the start would overtake the table, and be done before the abort.
      const onProgress = (progress) => {
        done = progress.done;
        queued ??= expect(graph.solve(1, { signal: controller.signal })).rejects.toEqual(failure('ABORTED'));
        controller.abort();
      };
      const table = graph.matrix(all, all, { signal: controller.signal, onProgress });
      const sources = [3, 700, 2000];
      const before = graph.solve(sources[0] + 1);
      await expect(table).rejects.toEqual(failure('ABORTED'));
      const searches = [before, ...sources.slice(1).map((source) => graph.solve(source + 1))];
      await queued;
      const results = await Promise.all(searches);
      expect(results.map(({ distances }) => [...distances])).toEqual(
        sources.map((source) => plainDijkstra(plain, source)),
      );
      expect(done).toBeLessThan(plain.vertices);
    }));

  test('convert reports, and a damaged file is refused', async () => {
    const path = folder.path('grid.eicg');
    expect(await convert(text, path)).toMatchObject({ format: 'dimacs', vertices: 2500 });
    expect(await convert(path, `${path}.zst`)).toMatchObject({ format: 'eicg', vertices: 2500 });
    expect(await using(openGraph(`${path}.zst`), (graph) => graph.vertexCount)).toBe(2500);
    const bytes = readFileSync(path);
    bytes[bytes.length >> 1] ^= 1;
    writeFileSync(path, bytes);
    await expect(openGraph(path)).rejects.toEqual(failure('DAMAGED_FILE'));
    await expect(openGraph(folder.path('absent'))).rejects.toEqual(failure('IO_FAILURE'));
  });

  test('an aborted convert leaves no file', async () => {
    const input = folder.write('big.gr', asDimacs(makeGraph('uniform', 'uniform', 50_000, 1)));
    const out = folder.fresh();
    const controller = new AbortController();
    const converting = convert(input, out.path('g.eicg'), {
      signal: controller.signal,
      onProgress: () => controller.abort(),
    });
    await expect(converting).rejects.toEqual(failure('ABORTED'));
    expect(out.list()).toEqual([]);
  });

  test('a forgotten graph lets the process end', () => {
    const program = `require(process.argv[1]).openGraph(process.argv[2], { threads: 2 })
      .then((graph) => (globalThis.kept = graph).solve(1)).then((paths) => console.log(paths.vertexCount))`;
    const run = spawnSync(process.execPath, ['-e', program, LIBRARY, text], {
      encoding: 'utf8',
      timeout: 60_000,
    });
    expect(run).toMatchObject({ status: 0, stdout: '2500\n' });
  });
});
