/** A town on a ring, with a bridge from b to a village of two houses, e and f. The street from x to y joins nothing. */
import { join } from 'node:path';
import { afterAll, beforeAll, expect, test } from 'vitest';
import { ROOT, eic, scratchFolder } from '@eic/testing';
import { convert, graphFromEdges, openGraph } from '../src/index.js';

const folder = scratchFolder();
const TOWN = folder.path('town.eicg');
const AT = {
  a: '7 50',
  b: '7.01 50',
  c: '7.01 50.01',
  d: '7 50.01',
  e: '7.02 50',
  f: '7.03 50',
  x: '7 50.02',
  y: '7.01 50.02',
};
const STREETS = ['a,b,10', 'b,c,20', 'c,d,40', 'd,a,80', 'b,e,100', 'e,f,200', 'x,y,400'];
const [IN_VILLAGE, ON_BRIDGE, ON_ISLAND] = ['@50,7.025', '@50,7.014', '@50.02,7.005'];
const changes = [
  ['b', 'e', 'closed'],
  ['a', 'b', 30],
];
const notices = [];
let town, works;

beforeAll(async () => {
  const rows = STREETS.map((row) => `${row},"LINESTRING (${AT[row[0]]}, ${AT[row[2]]})"\n`);
  await convert(folder.write('town.csv', `source,target,weight,geometry\n${rows.join('')}`), TOWN, {
    geometry: 'geometry',
  });
  town = await openGraph(TOWN, { onNotice: (notice) => notices.push(notice) });
  works = await town.with({ changes });
});
afterAll(() => Promise.all([town.close(), works.close()]));

test('solve, paths and access give what was before, and read an iterator only once', async () => {
  const tree = await works.solve(['a'].values(), { compare: town, targets: ['c', 'f'].values() });
  expect(['c', 'f'].map((id) => [tree.distanceTo(id), tree.before.distanceTo(id)])).toEqual([
    [50, 30],
    [Infinity, 310],
  ]);
  expect(JSON.parse(JSON.stringify(tree)).before.reached).toContainEqual({
    vertex: 'f',
    distance: 310,
    parent: 'e',
  });
  const routes = await works.paths(
    [
      ['a', 'c'],
      ['a', 'f'],
      ['a', 'x'],
    ],
    { compare: town, distancesOnly: true },
  );
  expect(routes.map(({ distance, before }) => [distance, before])).toEqual([
    [50, 30],
    [Infinity, 310],
    [Infinity, Infinity],
  ]);
  const options = { compare: town, limit: 110, sources: ['a', 'c'].values(), geojson: true };
  const { rows, geojson } = await works.access(['b', 'e'].values(), options);
  const expected = [
    { source: 'a', total: 1, before: 2 },
    { source: 'c', total: 1, before: 1 },
  ];
  expect([rows, geojson.features.map(({ properties }) => properties)]).toEqual([expected, expected]);
});

test('closing the other graph waits for a comparison, and later ones are refused', async () => {
  const [old, changed] = await Promise.all([openGraph(TOWN), openGraph(TOWN, { changes })]);
  const options = { compare: old, distancesOnly: true };
  const [route] = await Promise.all([changed.path('a', 'b', options), old.close()]);
  expect(route).toMatchObject({ distance: 30, before: 10 });
  await expect(changed.path('a', 'b', options)).rejects.toMatchObject({
    code: 'CLOSED',
    message: expect.stringContaining('the graph of `compare` has been closed'),
  });
  await changed.close();
});

test('what cannot be compared is refused', async () => {
  const turned = await graphFromEdges([['a', 'b']], { vertices: Object.keys(AT).toReversed() });
  await expect(works.solve('a', { compare: turned })).rejects.toThrow(/the same vertices, in the same order/);
  await turned.close();
  await expect(works.solve('a', { compare: true })).rejects.toThrow(/must be an open graph/);
  await expect(works.solve('a', { compare: {} })).rejects.toThrow(/`compare` is no graph/);
  await expect(works.path('a', 'b', { compare: town })).rejects.toThrow(/needs `distancesOnly: true`/);
  await expect(works.solve('a', { compare: town, show: ['none'] })).rejects.toMatchObject({
    code: 'BAD_USAGE',
  });
});

test('a place that is cut off stays on its street, and one on a closed street moves with a notice', async () => {
  const options = { compare: town, distancesOnly: true };
  const moves = () => notices.splice(0).filter((notice) => notice.startsWith('the changes move'));
  expect(await works.path('a', IN_VILLAGE, options)).toMatchObject({ distance: Infinity, before: 210 });
  expect((await works.path('e', IN_VILLAGE)).distance).toBe(100);
  expect(moves()).toEqual([]);
  expect(await works.path('a', ON_BRIDGE, options)).toMatchObject({ distance: 30, before: 50 });
  // 0.004 degrees of longitude, at a latitude of 50.
  expect(moves()).toEqual([`the changes move 1 place to another point of the graph: ${ON_BRIDGE} by 286 m`]);
});

test('a new edge makes an island a place to snap to, and what was cut off earlier stays one', async () => {
  const linked = await works.with({ changes: [['d', 'x', 1]] });
  expect((await linked.path('d', ON_ISLAND)).distance).toBe(201);
  expect((await linked.path('e', IN_VILLAGE)).distance).toBe(100);
  await linked.close();
});

test('the commands snap alike, on a temporary graph and on a saved one', () => {
  folder.write('bridge.csv', 'b,e,closed\n');
  const run = (line) => eic(folder, line.split(' '));
  run('convert town.eicg saved.eicg --changes bridge.csv');
  expect(run('check saved.eicg').status).toBe(0);
  for (const graph of ['saved.eicg', 'town.eicg --changes bridge.csv'])
    expect(run(`path ${graph} e ${IN_VILLAGE} --distances-only`).stdout).toMatch(/\t100\n$/);
  const onBridge = `path town.eicg a ${ON_BRIDGE} --changes bridge.csv`;
  expect(run(onBridge).stderr).toContain(`${ON_BRIDGE} by 286 m`);
  expect(run(`${onBridge} --max-snap 100`).stderr).toMatch(/lay 0 m from the graph, but the changes/);
});

test("OpenStreetMap's lengths add up in whole hundredths, from a place too, and after changes", async () => {
  const village = await openGraph(join(ROOT, 'test-data/village.osm.pbf'), { changes: [[9, 1, 1000]] });
  const { geojson } = await village.path(1, 3, { geojson: true });
  const [[west, south], [east, north]] = geojson.geometry.coordinates;
  const place = `@${south + (north - south) / 7},${west + (east - west) / 7}`;
  const options = { sum: ['metres', 'seconds'] };
  const { reached } = (await village.solve(place, options)).toJSON();
  const pairs = await village.matrix([place], undefined, { ...options, reached: true });
  const route = await village.path(place, 9, options);
  expect(reached.length).toBeGreaterThan(5);
  for (const { distance, columns } of [...reached, ...pairs]) {
    expect(String(columns.metres)).toMatch(/^\d+(\.\d\d?)?$/);
    expect(columns.seconds).toBe(distance);
  }
  expect(route.columns.seconds).toEqual([...route.distances]);
  await village.close();
});
