/** Files written by the release that froze each format. They are never written again, and must open for ever. */
import { readFileSync, readdirSync } from 'node:fs';
import { join } from 'node:path';
import { expect, onTestFinished, test } from 'vitest';
import { SECTION_NAMES, StoredColumns } from '@eic/eicg';
import { arcsOf, fromQuanta, idAt } from '@eic/graph';
import { unmap } from '@eic/io';
import { ALGORITHMS } from '@eic/search';
import { ROOT } from '@eic/testing';
import { checkGraph } from '../src/files/check.js';
import { describeGraph } from '../src/files/describe.js';
import { openGraphFile } from '../src/files/open.js';
import { openGraph } from '../src/index.js';
import { withService } from '../src/service/with-service.js';

const FOLDER = join(ROOT, 'test-data/format-1');
const NAMES = readdirSync(FOLDER).filter((name) => name.endsWith('.eicg'));

test('the files cover every kind of section, every weight type, and several shards', async () => {
  const infos = await Promise.all(
    NAMES.map(async (name) => describeGraph(await openGraphFile(join(FOLDER, name)))),
  );
  expect(new Set(infos.flatMap(({ sections }) => sections.map(({ name }) => name)))).toEqual(
    new Set(SECTION_NAMES),
  );
  expect([...new Set(infos.map(({ weights }) => weights.type))].sort()).toEqual([
    'f32',
    'f64',
    'u16',
    'u32',
    'u8',
  ]);
  expect(Math.max(...infos.map(({ shards }) => shards))).toBeGreaterThan(1);
});

test("they cover every key of the columns' directory", async () => {
  const source = readFileSync(join(ROOT, 'libs/eicg/src/columns/directory.ts'), 'utf8');
  const declared = ['ColumnDirectory', 'ColumnEntry', 'Coordinates'].flatMap((name) =>
    source
      .split(`interface ${name} {`)[1]
      .split('\n}')[0]
      .match(/(?<=^ {2})\w+/gm),
  );
  const found = [];
  for (const name of NAMES) {
    const file = await openGraphFile(join(FOLDER, name));
    const { directory } = new StoredColumns(file);
    const { edges, vertices, coordinates = {} } = directory;
    found.push(...[directory, coordinates, ...edges, ...vertices].flatMap(Object.keys));
    unmap(file.mapping);
  }
  expect(new Set(found)).toEqual(new Set(declared));
});

async function open(name) {
  const graph = await openGraph(join(FOLDER, name));
  onTestFinished(() => graph.close());
  return graph;
}

test('a column with decimals has exact totals', async () => {
  const route = await (await open('decimals.eicg')).path(2, 4, { sum: ['seconds'] });
  expect(22.24 + 33.36).not.toBe(55.6);
  expect(route.columns.seconds.at(-1)).toBe(55.6);
});

test('with inherited islands, a place stays on a street that was cut off, and avoids an old island', async () => {
  const graph = await open('inherited-islands.eicg');
  // The middle of the street from d to e, which weighs 8.
  expect((await graph.path('@50,7.0035', 'e')).distance).toBeCloseTo(4, 6);
  // On the island from x to y, and north of the middle of the street from a to b, which weighs 1.
  expect((await graph.path('@50.001,7.0005', 'b')).distance).toBeCloseTo(0.5, 3);
});

test('projected coordinates are not taken for degrees', async () => {
  await expect((await open('projected.eicg')).path('@1,2', 'b')).rejects.toThrow(/degrees|projected/);
});

test.each(NAMES)('%s opens whole, and gives its answers', async (name) => {
  const path = join(FOLDER, name);
  const expected = JSON.parse(readFileSync(path.replace(/eicg$/, 'json'), 'utf8'));
  await checkGraph(await openGraphFile(path));
  await withService(path, {}, async ({ solver: session }) => {
    const { csr, ids, vertexAt, positionOf } = session.graph;
    const arcsAt = (vertex) => {
      const { targets, weights, begin, end } = arcsOf(csr, vertex);
      const arcs = Array.from(targets.subarray(begin, end), (target, arc) => [
        positionOf[target],
        fromQuanta(weights[begin + arc], csr.quantum),
      ]);
      return arcs.sort(([first], [second]) => first - second);
    };
    expect(Array.from(vertexAt, (_, position) => idAt(ids, position))).toEqual(expected.ids);
    expect(Array.from(vertexAt, arcsAt)).toEqual(expected.arcs);
    expect(csr.reverse !== undefined).toBe(expected.directed);
    const { columns } = session;
    const cellsOf = (column) =>
      column.of === 'vertex'
        ? expected.ids.map((_, position) => column.cell(position))
        : expected.arcs.flatMap((arcs, from) => arcs.map(([to]) => column.cell(columns.rowOf(from, to))));
    const stored = columns.all.map((column) => [
      column.name,
      cellsOf(column).map((cell) => columns.valueOf(column, cell)),
    ]);
    expect(Object.fromEntries(stored)).toEqual(expected.columns ?? {});
    const shapes = expected.arcs.flatMap((arcs, from) =>
      columns.hasShapes ? arcs.map(([to]) => columns.shapeOf(columns.rowOf(from, to))) : [],
    );
    expect(shapes).toEqual(expected.shapes ?? []);
    expect(columns.credit).toBe(expected.credit);
    for (const algorithm of ALGORITHMS) {
      await session.search(0, { algorithm });
      await session.verify();
      const { distances } = await session.result.rows();
      expect([...distances]).toEqual(expected.distances.map((distance) => distance ?? Infinity));
    }
  });
});
