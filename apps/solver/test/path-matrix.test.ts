import { expect, test } from 'vitest';
import { townFolder, tsv } from './query-helpers.js';

const { folder, run, output, refuses, text, npy } = townFolder();

test('path lists the route, which may be a single vertex', () => {
  expect(output('path town.eicg 1 3')).toBe(tsv('vertex|distance', '1|0', '2|240', '3|550'));
  expect(output('path town.eicg 4 4 --format ndjson')).toBe('{"vertex":"4","distance":0}\n');
});

test('no path means exit 3 and no file', () => {
  refuses('path town.eicg 1 15 -o none.tsv', '', 3, /no path from "1" to "15"/);
  expect(folder.list().join()).not.toContain('none.tsv');
});

test('a pair without a path gets a row, and the file and the figures are kept', () => {
  refuses('path town.eicg --pairs - -o r.csv --stats r.json', '1\t2\n1, 15\n16  15\n', 3, /1 of 3 pairs/);
  expect(text('r.csv')).toBe(
    'source,target,vertex,distance\n1,2,1,0\n1,2,2,240\n1,15,15,inf\n16,15,16,0\n16,15,15,140\n',
  );
  expect(JSON.parse(text('r.json'))).toMatchObject({ pairs: 3, unreachable: 1 });
});

test('a tab parts ids with commas, and routes honour direction', () => {
  folder.write('names.csv', 'from,to,weight\n"Rome, NY",=1+1,2\n');
  const { stdout } = run('path names.csv --directed --pairs - --format ndjson', '=1+1\tRome, NY\n');
  expect(JSON.parse(stdout)).toEqual({
    source: '=1+1',
    target: 'Rome, NY',
    vertex: 'Rome, NY',
    distance: null,
  });
  expect(output('path names.csv =1+1 =1+1 --format csv')).toBe("vertex,distance\n'=1+1,0\n");
});

test('many DIMACS pairs on workers keep their order, and agree with the matrix', () => {
  const table = output('matrix town.eicg --threads 2')
    .split('\n')
    .map((row) => row.split('\t'));
  const pairs = Array.from({ length: 8000 }, (_, at) => [1 + (at % 14), 1 + (at % 13)]);
  folder.write('t.p2p', `p aux sp p2p 8000\n${pairs.map(([from, to]) => `q ${from} ${to}\n`).join('')}`);
  const lengths = pairs.map(([from, to]) => `d ${from} ${to} ${table[from][to]}\n`).join('');
  expect(output('path town.eicg --pairs t.p2p --format dimacs --threads 2')).toBe(
    `p chk sp p2p eic\nf town.eicg t.p2p\ng 16 38 0 900\n${lengths}`,
  );
});

test('matrix keeps the order given, and cuts at the limit', () => {
  expect(output('matrix town.eicg --sources - -t 9 -t 2 -t 9 --limit 515', '13\n1\n')).toBe(
    tsv('source|9|2|9', '13|515|inf|515', '1|inf|240|inf'),
  );
});

test("matrix's npy has two dimensions for one source too", () => {
  const stats = JSON.parse(output('matrix town.eicg -s 1 -t 15 -t 2 -o m.npy --stats -'));
  expect(npy('m.npy')).toEqual({ shape: '(1, 2)', values: [Infinity, 240] });
  const ms = { preprocess: 0, load: expect.any(Number), search: expect.any(Number) };
  expect(stats).toMatchObject({ edges: 19, sources: 1, targets: 2, ms });
});

test.each([
  ['path town.eicg 1', '', 2, /two vertices or --pairs/],
  ['path town.eicg 1 2 --pairs -', '', 2, /two vertices or --pairs/],
  ['path town.eicg 1 99', '', 2, /no vertex "99"/],
  ['path town.eicg --pairs -', '1 2\n1 2 3\n', 1, /line 2: expected two ids/],
  ['path town.eicg --pairs -', '1 2\n3 99\n', 2, /line 2: the graph has no vertex "99"/],
  ['matrix town.eicg -o m.geojson', '', 2, /asks for geojson/],
  ['matrix town.eicg -t 0', '', 2, /no vertex "0"/],
])('refuses %s, case %#', (line, input, status, message) => refuses(line, input, status, message));

test.each(['solve', 'path', 'matrix'])('the help of %s shows examples', (name) => {
  expect(run(`${name} --help`).stdout).toContain(`\nExamples:\n  eic ${name} `);
});
