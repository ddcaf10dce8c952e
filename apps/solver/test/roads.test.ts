import { beforeAll, describe, expect, test } from 'vitest';
import { townFolder, tsv } from './query-helpers.js';

const { folder, run, output, refuses, text, npy } = townFolder();

beforeAll(() => {
  folder.write('streets.csv', 'from,to,km\na,b,0.1\nb,c,0.2004\nc,a,5\nd,a,0.3\n');
  run('convert streets.csv plain.eicg --directed');
  run('convert streets.csv steps.eicg --directed --quantize 0.001');
});

test('--reverse gives the distances to the source, and the next vertex on the way', () => {
  expect(output('solve steps.eicg -s c --reverse --verify')).toBe(
    tsv('vertex|distance|parent', 'a|0.3|b', 'b|0.2|c', 'c|0|c', 'd|0.6|a'),
  );
  expect(output('solve steps.eicg -s c -s a --nearest --reverse -t d -t b')).toBe(
    tsv('source|vertex|distance|parent', 'c|b|0.2|c', 'a|d|0.3|a'),
  );
});

test('--distances-only gives one row a pair, also where there is no path', () => {
  expect(output('path plain.eicg a c --distances-only')).toBe(
    tsv('source|target|distance', `a|c|${0.1 + 0.2004}`),
  );
  expect(run('path steps.eicg --pairs - --distances-only --format ndjson', 'a c\na d\na a\n')).toMatchObject({
    status: 3,
    stdout:
      '{"source":"a","target":"c","distance":0.3}\n{"source":"a","target":"d","distance":null}\n{"source":"a","target":"a","distance":0}\n',
  });
});

test("a quantized graph speaks the input's unit everywhere", () => {
  expect(output('path steps.eicg d c')).toBe(tsv('vertex|distance', 'd|0', 'a|0.3', 'b|0.4', 'c|0.6'));
  expect(output('matrix steps.eicg -s a -s d -t c --limit 0.3')).toBe(tsv('source|c', 'a|0.3', 'd|inf'));
  expect(output('solve steps.eicg -s a --limit 0.3 --reached --verify --stats s.json')).toBe(
    tsv('vertex|distance|parent', 'a|0|a', 'b|0.1|a', 'c|0.3|b'),
  );
  expect(JSON.parse(text('s.json')).searches[0]).toMatchObject({ distanceSum: 0.4, maxDistance: 0.3 });
  output('solve steps.eicg -s a --algorithm dijkstra -o d.npy');
  expect(npy('d.npy').values).toEqual([0, 0.1, 0.3, Infinity]);
  expect(output('export steps.eicg -')).toBe('a b 0.1\nb c 0.2\nc a 5\nd a 0.3\n');
  expect(JSON.parse(output('info steps.eicg --json'))).toMatchObject({
    quantize: 0.001,
    weights: { min: 0.1, max: 5 },
    hierarchy: { exact: true },
  });
  refuses('solve steps.eicg --format dimacs', '', 2, /the weight 0\.\d$/m);
});

test('the summary gives the largest change, and weights that vanish get a notice', () => {
  const { stderr } = run('convert streets.csv coarse.eicg --quantize 0.5');
  expect(stderr).toContain('the largest change of a weight is 0.2004\n');
  expect(stderr).toContain('note: --quantize 0.5 rounded 2 weights to 0\n');
  refuses(
    'convert streets.csv fine.eicg --quantize 1e-20',
    '',
    2,
    /more than 2\^53 quanta.*\n.*larger quantum/,
  );
  refuses('solve - --quantize 1e300', 'a b 1e308\nb c 1e308\n', 2, /too large for --quantize/);
  refuses('convert streets.csv fine.eicg --quantize 0', '', 2, /above 0/);
});

test('a large table on decimal weights mentions --quantize, and a small or a quantized one does not', () => {
  folder.write('many.txt', 'a\n'.repeat(100));
  const notes = (line) => run(`matrix ${line} -o m.npy`).stderr.match(/^note: .*/gm);
  expect(notes('plain.eicg --sources many.txt --targets many.txt')).toEqual([
    expect.stringContaining('--quantize auto'),
  ]);
  expect([notes('plain.eicg'), notes('steps.eicg --sources many.txt --targets many.txt')]).toEqual([
    null,
    null,
  ]);
});

test('--no-hierarchy skips the contraction', () => {
  output('convert streets.csv bare.eicg --no-hierarchy');
  expect(
    ['bare', 'plain'].map((name) => JSON.parse(output(`info ${name}.eicg --json`)).hierarchy?.exact),
  ).toEqual([undefined, false]);
});

test.each([
  ['--no-pull', /^note: --no-pull does not affect a search over this graph's hierarchy/m],
  ['--format none -o rows.tsv', /^note: --format none writes nothing, so --output has no effect/m],
])('%s has no effect here, and gets a notice', (flags, notice) => {
  expect(run(`solve steps.eicg -s a ${flags}`)).toMatchObject({
    status: 0,
    stderr: expect.stringMatching(notice),
  });
});

describe('--stats names the method that ran', () => {
  beforeAll(() => {
    run('generate road road.eicg --scale 12 --weights int255');
    run('generate kron kron.eicg --scale 12 --weights uniform');
    run('generate urand bytes.eicg --scale 12 --weights int255');
    run('convert streets.csv hops.eicg --unweighted --no-hierarchy');
  });

  test.each([
    ['solve kron.eicg --random-sources 2 --format none', { eic: 2 }],
    ['solve kron.eicg --random-sources 1 --format none --algorithm eic-paper', { eic: 1 }],
    ['solve kron.eicg --random-sources 1 --format none --algorithm rho', { rho: 1 }],
    ['solve kron.eicg --random-sources 1 --format none --limit 0', { dijkstra: 1 }],
    // The search near the source gives up, and its fallback answers.
    ['solve kron.eicg --random-sources 1 --format none --limit 1000', { eic: 1 }],
    ['solve bytes.eicg --format none', { dial: 1 }],
    ['path hops.eicg a c', { bfs: 1 }],
    ['path plain.eicg a c', { hierarchy: 1 }],
    ['matrix road.eicg --random-sources 40 -t 1 -t 2 --threads 2', { hierarchy: 40 }],
  ])('%s', (line, searches) => {
    output(`${line} --stats plan.json`);
    expect(JSON.parse(text('plan.json')).plan).toEqual({ method: Object.keys(searches)[0], searches });
  });
});
