/** Chromium gives the answers of Node's library, bit for bit. Other tests hold those to a plain Dijkstra. */
import { readFileSync, readdirSync } from 'node:fs';
import { join } from 'node:path';
import { describe, expect, test } from 'vitest';
import { ROOT, makeGraph } from '@eic/testing';
import { answersOn, graphologyOf } from './questions.js';
import { GOLDEN, NO_CHROMIUM, Site, node, runIn } from './site.js';

const site = new Site();

/** Gives the jobs that the page's workers were sent. */
async function expectSameAnswers(page, address, sets, detail?) {
  const [{ answers, jobs }, expected] = await Promise.all([
    runIn(
      page,
      async ({ eic, answersOn, workers }, { address, sets, detail }) => ({
        answers: await answersOn(await eic.openGraph(address), sets, detail),
        jobs: [...new Set(workers.jobs.splice(0))],
      }),
      { address, sets, detail },
    ),
    site.inNode(address).then((graph) => answersOn(graph, sets, detail)),
  ]);
  expect(answers, address).toEqual(expected);
  return jobs;
}

describe.skipIf(NO_CHROMIUM)('a page', () => {
  test.for([
    ['islands', 'integers', { directed: true }],
    ['grid', 'uniform', { directed: true }],
    ['skewed', 'equal', {}],
    ['islands', 'tenths', {}],
    ['grid', 'uniform', { quantize: 0.001 }],
  ])('answers as Node does on a small graph: %s, %s, %j', async ([shape, weights, options]) => {
    const address = await site.graph('small', [shape, weights, 300], options);
    await expectSameAnswers(await site.visit(), address, ['searches', 'wholeGraph', 'changes']);
  });

  test.for([
    ['grid', 'integers', 180_000, {}, ['diameter']],
    ['skewed', 'tenths', 36_000, { quantize: 0.1 }, ['changes']],
    ['uniform', 'uniform', 54_000, { directed: true }, []],
  ])(
    'answers as Node does where the worker searches: %s, %s, %i vertices, %j',
    async ([shape, weights, size, options, more]) => {
      const address = await site.graph('large', [shape, weights, size], options);
      const jobs = await expectSameAnswers(await site.visit(), address, ['searches', ...more]);
      expect(jobs).toEqual(expect.arrayContaining(['own trees', 'table', 'analysis']));
    },
  );

  test.for([
    ['integers', { directed: true }],
    ['uniform', { quantize: 0.001 }],
    ['uniform', {}],
  ])('finds many routes as Node does, on roads whose weights are %s, with %j', async ([weights, options]) => {
    const address = await site.graph('roads', ['grid', weights, 5000], options);
    expect(await expectSameAnswers(await site.visit(), address, ['manyRoutes'])).toContain('routes');
  });

  test('answers as Node does with places, columns and shapes', async () => {
    await node.convert(join(ROOT, 'test-data/village.osm.pbf'), site.folder.path('village.eicg'), {
      onNotice() {},
    });
    const page = await site.visit();
    for (const snap of ['vertex', 'edge']) await expectSameAnswers(page, '/village.eicg', ['streets'], snap);
  });

  test('answers as Node does in a town whose vertices have coordinates', async () => {
    const WIDTH = 40;
    const { vertices, edges } = makeGraph('grid', 'integers', WIDTH * WIDTH, 3);
    const rows = edges.map(([from, to, weight]) => [
      from,
      to,
      weight / 16,
      from % 9 ? `Straße ${to % 50}` : 'High Street',
      weight * 1.1,
    ]);
    const places = Array.from({ length: vertices }, (_, id) => [
      id,
      53.995 + Math.floor(id / WIDTH) / 3000,
      2.995 + (id % WIDTH) / 2000,
    ]);
    const { folder } = site;
    await node.convert(
      folder.write('town.csv', ['from,to,seconds,name,metres', ...rows].join('\n')),
      folder.path('town.eicg'),
      {
        weight: 'seconds',
        keep: ['name', 'metres'],
        nodes: folder.write('places.csv', ['id,lat,lon', ...places].join('\n')),
        onNotice() {},
      },
    );
    await expectSameAnswers(await site.visit(), '/town.eicg', ['streets'], 'connected');
  });

  test("halves a worth as Node does, but for the rounding of each engine's own powers", async () => {
    const totals = async (graph) =>
      (await graph.access([1, 150], { limit: 2000, decay: 'half:700' })).rows.map(({ total }) => total);
    const address = await site.graph('small', ['grid', 'integers', 300]);
    const found = await site.run(`({ eic }, address) => eic.openGraph(address).then(${totals})`, address);
    const graph = await site.inNode(address);
    const expected = await totals(graph).finally(() => graph.close());
    expect(Math.max(...expected)).toBeGreaterThan(1);
    expect(found).toEqual(expected.map((total) => expect.closeTo(total, 14)));
  });

  test('builds the graphs that Node builds, from edges and from graphology', async () => {
    const page = await site.visit();
    const build = async ({ eic, answersOn, graphologyOf }, { edges, type, options }) =>
      answersOn(
        await (type
          ? eic.graphFromGraphology(graphologyOf(edges, type), options)
          : eic.graphFromEdges(edges, options)),
        ['searches'],
      );
    for (const [shape, weights, size, options, type] of [
      ['grid', 'integers', 5000, {}],
      ['grid', 'uniform', 2000, { quantize: 'auto', directed: true }],
      ['skewed', 'uniform', 2000, { vertices: Array.from({ length: 2001 }, (_, index) => 2000 - index) }],
      ['uniform', 'equal', 500, { hierarchy: false }],
      ['skewed', 'tenths', 300, { weight: 'minutes' }, 'directed'],
      ['grid', 'integers', 300, { weight: 'minutes' }, 'undirected'],
    ]) {
      const { edges } = makeGraph(shape, weights, size, 2);
      const expected = await build(
        { eic: node, answersOn, graphologyOf },
        { edges, type, options: { ...options, threads: 1 } },
      );
      expect(await runIn(page, build, { edges, type, options }), `${shape}, ${weights}`).toEqual(expected);
    }
  });

  test('opens each golden file, and gives its recorded answers on the page and in the worker', async () => {
    const page = await site.visit();
    const names = readdirSync(GOLDEN).filter((name) => name.endsWith('.eicg'));
    expect(names).not.toEqual([]);
    for (const name of names) {
      const { ids, distances, directed } = JSON.parse(
        readFileSync(join(GOLDEN, name.replace(/eicg$/, 'json')), 'utf8'),
      );
      const found = await runIn(
        page,
        async ({ eic }, address) => {
          const graph = await eic.openGraph(address);
          const source = graph.idAt(0);
          const tree = await graph.solve(source, { verify: true });
          const { rows } = await graph.centrality({ measure: ['eccentricity'], sources: [source] });
          const ids = Array.from(tree.distances, (_, index) => graph.idAt(index));
          await graph.close();
          const { eccentricity } = rows.find(({ vertex }) => vertex === source);
          return { ids, distances: [...tree.distances], directed: graph.directed, eccentricity };
        },
        `/golden/${name}`,
      );
      expect(found, name).toEqual({
        ids,
        directed,
        distances: distances.map((distance) => distance ?? Infinity),
        eccentricity: Math.max(...distances),
      });
    }
  });
});
