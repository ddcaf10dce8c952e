/** Every question of the library, on changed graphs, against a plain Dijkstra on the changed edges. */
import { expect, test } from 'vitest';
import {
  WEIGHTS,
  asDimacs,
  makeGraph,
  neighboursOf,
  plainDijkstra,
  randomChanges,
  scratchFolder,
  seededChance,
  treeFault,
} from '@eic/testing';
import { openGraph } from '../src/index.js';

const folder = scratchFolder();
const SIZE = 200;
const ALL = Array.from({ length: SIZE }, (_, vertex) => vertex);
const idOf = (vertex) => String(vertex + 1);
const sumOf = (values) => values.reduce((sum, value) => sum + value, 0);
const NODES = `id,lat,lon\n${ALL.map((at) => `${idOf(at)},${50 + Math.floor(at / 15) / 1e3},${7 + (at % 15) / 1e3}\n`).join('')}`;

/** From the counts of tied paths, which needs exact sums. */
function plainBetweenness(graph, lengths) {
  const neighbours = neighboursOf(graph);
  const counts = lengths.map((row, source) => {
    const paths = ALL.map((vertex) => +(vertex === source));
    for (const from of ALL.filter((vertex) => row[vertex] < Infinity).sort((a, b) => row[a] - row[b]))
      for (const [to, weight] of neighbours[from])
        if (row[from] + weight === row[to]) paths[to] += paths[from];
    return paths;
  });
  return ALL.map((via) => {
    let sum = 0;
    for (const from of ALL)
      for (const to of ALL)
        if (
          via !== from &&
          via !== to &&
          counts[from][to] > 0 &&
          lengths[from][via] + lengths[via][to] === lengths[from][to]
        )
          sum += (counts[from][via] * counts[via][to]) / counts[from][to];
    return graph.directed ? sum : sum / 2;
  });
}

/** `plain` has its weights in quanta, of which `perUnit` make 1. Gives the distances between all vertices. */
async function expectEveryAnswer(graph, plain, { perUnit, sources, targets }) {
  const lengths = ALL.map((source) => plainDijkstra(plain, source));
  const all = lengths.map((row) => row.map((length) => length / perUnit));
  const [from, to] = [sources.map(idOf), targets.map(idOf)];
  const finite = all
    .flat()
    .filter(Number.isFinite)
    .sort((a, b) => a - b);
  const limit = finite[finite.length >> 2];
  const turned = { ...plain, edges: plain.edges.map(([tail, head, weight]) => [head, tail, weight]) };

  for (const source of sources) {
    const { distances, parents } = await graph.solve(idOf(source));
    expect([...distances]).toEqual(all[source]);
    expect(treeFault(plain, source, lengths[source], parents)).toBeUndefined();
    expect([...(await graph.solve(idOf(source), { limit })).distances]).toEqual(
      all[source].map((distance) => (distance <= limit ? distance : Infinity)),
    );
  }
  expect([...(await graph.solve(from, { reverse: true })).distances]).toEqual(
    plainDijkstra(turned, sources).map((length) => length / perUnit),
  );

  const pairs = sources.flatMap((source) => targets.map((target) => [source, target]));
  const routes = await graph.paths(pairs.map((pair) => pair.map(idOf)));
  pairs.forEach(([source, target], at) => {
    expect(routes[at]?.distance ?? Infinity).toBe(all[source][target]);
    const vertices = routes[at]?.vertices.map((id) => id - 1) ?? [];
    for (let hop = 1; hop < vertices.length; hop++) {
      const [tail, head] = [vertices[hop - 1], vertices[hop]];
      expect(lengths[source][tail] + neighboursOf(plain)[tail].get(head)).toBe(lengths[source][head]);
    }
  });

  const table = all.map((row) => targets.map((target) => row[target]));
  expect((await graph.matrix(ALL.map(idOf), to)).map((row) => [...row])).toEqual(table);
  expect(await graph.matrix(undefined, to, { closest: 2, reached: true })).toEqual(
    table.flatMap((row, source) =>
      row
        .map((distance, at) => ({ source: idOf(source), target: to[at], distance }))
        .filter(({ distance }) => distance < Infinity)
        .sort((a, b) => a.distance - b.distance)
        .slice(0, 2)
        .map((pair, at) => ({ ...pair, rank: at + 1 })),
    ),
  );
  expect((await graph.access(to, { limit })).rows.map(({ total }) => total)).toEqual(
    table.map((row) => row.filter((distance) => distance <= limit).length),
  );

  const hasExactSums = plain.edges.every(([, , weight]) => Number.isInteger(weight));
  const measure = ['eccentricity', 'closeness', 'harmonic', ...(hasExactSums ? ['betweenness'] : [])];
  const betweenness = hasExactSums && plainBetweenness(plain, lengths);
  (await graph.centrality({ measure })).rows.forEach((row, vertex) => {
    const others = all[vertex].filter((distance, at) => at !== vertex && distance < Infinity);
    expect(row.eccentricity ?? 0).toBe(Math.max(0, ...others));
    expect(row.closeness ?? 0).toBeCloseTo(others.length / sumOf(others) || 0, 10);
    expect(row.harmonic).toBeCloseTo(sumOf(others.map((distance) => 1 / distance)), 8);
    if (betweenness) expect(row.betweenness).toBeCloseTo(betweenness[vertex], 7);
  });

  const diameter = await graph.diameter();
  expect([diameter.distance, all[diameter.from - 1][diameter.to - 1]]).toEqual([
    finite.at(-1),
    finite.at(-1),
  ]);

  // No vertex lies at this band's very end, so each street is either entered or not.
  const band = (limit + finite.find((distance) => distance > limit + 1e-6)) / 2;
  const streetOf = (ends) => ends.toSorted().join();
  for (const source of sources) {
    const { features } = await graph.isochrone(idOf(source), { bands: [band], streets: true });
    const entered = neighboursOf(plain).flatMap((row, tail) =>
      all[source][tail] < band ? [...row.keys()].map((head) => streetOf([idOf(tail), idOf(head)])) : [],
    );
    expect(new Set(features.map(({ properties }) => streetOf([properties.from, properties.to])))).toEqual(
      new Set(entered),
    );
  }
  return all;
}

test.each(
  [
    { shape: 'grid', weights: 'integers' },
    { shape: 'grid', weights: 'tenths' },
    { shape: 'grid', weights: 'equal' },
    { shape: 'grid', weights: 'integers', quantize: 0.01 },
    { shape: 'grid', weights: 'integers', quantize: 0.1, hierarchy: false },
    { shape: 'skewed', weights: 'integers', quantize: 0.01 },
  ].flatMap((each) => [false, true].map((directed) => ({ ...each, directed }))),
)(
  'changes upon changes: $shape, $weights, quantum $quantize, directed $directed',
  async ({ shape, weights, ...options }) => {
    const chance = seededChance(11);
    const perUnit = Math.round(1 / (options.quantize ?? 1));
    // A quantized graph is given weights that it must round to the plain graph's.
    const given = ([from, to, weight]) => [
      from,
      to,
      options.quantize ? (weight + 0.8 * chance() - 0.4) / perUnit : weight,
    ];
    const { edges } = makeGraph(shape, weights, SIZE - 3, 5);
    const back = edges
      .filter((_, at) => options.directed && at % 7 > 0)
      .map(([from, to, weight]) => [to, from, weight]);
    let plain = { vertices: SIZE, edges: [...edges, ...back], directed: options.directed };
    let graph = await openGraph(
      folder.write('graph.gr', asDimacs({ ...plain, edges: plain.edges.map(given) })),
      {
        ...options,
        nodes: folder.write('nodes.csv', NODES),
      },
    );
    for (let round = 0; round < 2; round++) {
      const { rows, graph: changedPlain } = randomChanges(plain, chance, WEIGHTS[weights]);
      const changes = rows.map(given).map(([from, to, weight]) => [idOf(from), idOf(to), weight]);
      const changed = await graph.with({ changes });
      const sources = [...new Set(rows.slice(0, 4).map(([from]) => from))];
      const targets = [...rows.slice(0, 6).map(([, to]) => to), 0, SIZE >> 1, SIZE - 1];
      const all = await expectEveryAnswer(changed, changedPlain, { perUnit, sources, targets });
      const { distances, before } = await changed.solve(idOf(sources[0]), { compare: graph });
      expect([[...distances], [...before.distances]]).toEqual([
        all[sources[0]],
        plainDijkstra(plain, sources[0]).map((length) => length / perUnit),
      ]);
      await graph.close();
      [graph, plain] = [changed, changedPlain];
    }
    await graph.close();
  },
);
