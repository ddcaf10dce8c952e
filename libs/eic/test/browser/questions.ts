/** What the tests ask of the library. The same code runs in Node and in the browser, so it needs neither. */
import Graphology from 'graphology';

const LONGEST_SHOWN = 600;

/** JSON gives each finite number but -0 a text of its own. The time that a search took is no part of its answer. */
function exactly(key, value) {
  if (key === 'ms') return undefined;
  if (ArrayBuffer.isView(value)) return Array.from(value);
  return typeof value === 'number' && (!Number.isFinite(value) || Object.is(value, -0))
    ? `${1 / value}!${value}`
    : value;
}

/** Two answers have the same text only if they have the same bits. A long text is cut, and ends in its hash. */
export async function textOf(answer) {
  const text = JSON.stringify(answer, exactly) ?? 'undefined';
  if (text.length <= LONGEST_SHOWN) return text;
  const hash = await crypto.subtle.digest('SHA-256', new TextEncoder().encode(text));
  return `${text.slice(0, LONGEST_SHOWN)}… ${new Uint32Array(hash).join()}`;
}

export async function inTurn(questions) {
  const answers = {};
  for (const [name, ask] of Object.entries(questions)) answers[name] = await textOf(await ask());
  return answers;
}

export async function atOnce(questions) {
  const asked = Object.entries(questions).map(async ([name, ask]) => [name, await textOf(await ask())]);
  return Object.fromEntries(await Promise.all(asked));
}

async function all(iterable) {
  const items = [];
  for await (const item of iterable) items.push(item);
  return items;
}

export function someIds(graph, count, seed = 0) {
  return Array.from({ length: count }, (_, index) =>
    graph.idAt((7919 * index + 104729 * seed) % graph.vertexCount),
  );
}

export function somePairs(graph, count) {
  return someIds(graph, count).map((from, index) => [
    from,
    graph.idAt((index * index + 31) % graph.vertexCount),
  ]);
}

/** Its own `toJSON` would hide the arrays. */
function treeOf({ distances, parents, reached }) {
  return { distances, parents, reached };
}

/** A limit that leaves about 50 vertices around a source. */
async function nearLimit(graph, source) {
  const sorted = (await graph.solve(source)).distances.filter(Number.isFinite).sort();
  return sorted[Math.min(50, sorted.length - 1)];
}

export async function searches(graph) {
  const [sources, targets] = [someIds(graph, 20), someIds(graph, 30, 1)];
  const [source, target] = [sources[0], targets[3]];
  const limit = await nearLimit(graph, source);
  return {
    sizes: () => [graph.vertexCount, graph.edgeCount, graph.directed, graph.columns(), graph.indexOf(target)],
    solve: async () => (await graph.solve(source, { verify: true })).distances,
    'solve with stable parents, backwards from several': async () =>
      treeOf(await graph.solve(sources.slice(0, 3), { stableParents: true, reverse: true })),
    'solve within a limit': async () => treeOf(await graph.solve(source, { limit, stableParents: true })),
    'solve for targets': async () => {
      const tree = await graph.solve(source, { targets });
      return targets.map((id) => tree.distanceTo(id));
    },
    path: () => graph.path(source, target),
    paths: () => graph.paths(somePairs(graph, 40)),
    matrix: () => graph.matrix(sources, targets),
    matrixRows: () => all(graph.matrixRows(targets.slice(0, 3), undefined, { limit })),
    closest: () => graph.matrix(sources.slice(0, 8), targets, { closest: 2 }),
    access: () => graph.access(targets, { limit, decay: 'linear' }),
    centrality: () => graph.centrality({ measure: ['closeness', 'harmonic', 'eccentricity'], sources }),
    betweenness: () => graph.centrality({ measure: ['betweenness'], sources: sources.slice(0, 2), top: 50 }),
  };
}

export function wholeGraph(graph) {
  return {
    diameter: () => graph.diameter(),
    'centrality of all': () => graph.centrality({ measure: ['closeness', 'betweenness'] }),
    'betweenness of edges': () => graph.centrality({ measure: ['betweenness'], edges: true }),
    'closest to all': () => graph.matrix(undefined, someIds(graph, 5), { closest: 2 }),
    'Dijkstra by name': async () => (await graph.solve(graph.idAt(0), { algorithm: 'dijkstra' })).distances,
  };
}

/** So many that a road graph gets hub labels. */
export function manyRoutes(graph) {
  return {
    distances: async () =>
      (await graph.paths(somePairs(graph, 5000), { distancesOnly: true })).map((route) => route?.distance),
    paths: () => graph.paths(somePairs(graph, 200)),
    matrix: () => graph.matrix(someIds(graph, 300), someIds(graph, 100, 1)),
  };
}

export function diameter(graph) {
  return { diameter: () => graph.diameter() };
}

/** Closes the first edge of a route, slows the second, and adds one. */
export function changes(graph) {
  return {
    async compared() {
      const source = graph.idAt(0);
      const tree = await graph.solve(source, { stableParents: true });
      const farthest = tree.reached.reduce((far, at) =>
        tree.distances[at] > tree.distances[far] ? at : far,
      );
      const route = tree.pathTo(graph.idAt(farthest));
      const [, second, third] = route;
      const changed = await graph.with({
        changes: [
          [source, second, 'closed'],
          [second, third, 77],
          [source, route.at(-1), 1],
        ],
      });
      const after = await changed.solve(source, { compare: graph });
      const routes = await changed.paths(somePairs(graph, 10), { compare: graph, distancesOnly: true });
      await changed.close();
      return [await textOf(after.distances), await textOf(after.before.distances), routes];
    },
  };
}

/** For graphs near 54° N, 3° E whose edges have a `name` and `metres`. */
export function streets(graph, snap) {
  const [from, to] = ['@54.0002,3.001', '@54.002,3.0084'];
  const shops = [
    { lat: 54.0002, lon: 3.001, label: 'Bäckerei', amount: 2 },
    { lat: 54.002, lon: 3.0084, label: 'Chandler', amount: 0.5 },
  ];
  const drawn = { snap, show: ['name'], sum: ['metres'], geojson: true };
  return {
    columns: () => graph.columns(),
    nearest: () => graph.nearest(54.001, 3.005),
    path: () => graph.path(from, to, drawn),
    async solve() {
      const tree = await graph.solve(from, { ...drawn, limit: 200, stableParents: true });
      return [tree, tree.geojson];
    },
    matrix: () => graph.matrix([from, to], [to, from], { snap }),
    closest: () => graph.matrix(undefined, shops, { snap, closest: 1, sum: ['metres'] }),
    access: () => graph.access(shops, { snap, limit: 200, decay: 'linear', geojson: true }),
    bands: () => graph.isochrone(shops, { snap, bands: [60, 120, 240] }),
    'reached streets': () =>
      graph.isochrone(shops, { snap, bands: [90], streets: true, nearest: true, reverse: true }),
    centrality: () =>
      graph.centrality({
        measure: ['betweenness'],
        edges: true,
        limit: 60,
        top: 5,
        show: ['name'],
        geojson: true,
      }),
    async avoid() {
      const changed = await graph.with({ avoid: ['name=High Street'] });
      const route = await changed.path(from, to, drawn);
      const compared = await changed.path(from, to, { snap, compare: graph, distancesOnly: true });
      await changed.close();
      return [compared, route];
    },
  };
}

const SETS = { searches, wholeGraph, manyRoutes, diameter, changes, streets };

/** Asks the sets of questions that `names` lists, and closes the graph. */
export async function answersOn(graph, names, detail?) {
  const answers = {};
  for (const name of names) answers[name] = await inTurn(await SETS[name](graph, detail));
  await graph.close();
  return answers;
}

export function graphologyOf(edges, type) {
  const graph = new Graphology({ type, multi: true });
  graph.addNode('alone');
  for (const [from, to, minutes] of edges) graph.mergeEdge(`é${from}`, `é${to}`, { minutes });
  return graph;
}
