import { spawnSync } from 'node:child_process';
import { readFileSync } from 'node:fs';
import { createRequire } from 'node:module';
import { join } from 'node:path';
import Graphology from 'graphology';
import { beforeAll, describe, expect, test } from 'vitest';
import { ROOT, scratchFolder } from '@eic/testing';

const LIBRARY = join(ROOT, 'dist/library.cjs');
const { convert, graphFromEdges, graphFromGraphology, openGraph } = createRequire(import.meta.url)(LIBRARY);
const folder = scratchFolder();
const STREETS = folder.write('streets.csv', 'from,to,km\na,b,2\n');

/** The notices of a call that gives a graph. */
async function noticesOf(open) {
  const notices = [];
  await (await open({ onNotice: (notice) => notices.push(notice) })).close();
  return notices;
}

/** What a program prints, and its warnings. They come once in a process, so it has one of its own. */
function run(body) {
  const program = `const eic = require(process.argv[1]); process.on('warning', (warning) => console.log(warning.message));
    (async () => { ${body} })()`;
  const { status, stdout, stderr } = spawnSync(process.execPath, ['--no-warnings', '-e', program, LIBRARY], {
    cwd: folder.root,
    encoding: 'utf8',
    timeout: 60_000,
  });
  expect(status, stderr).toBe(0);
  return stdout.trim().split('\n');
}

beforeAll(async () => {
  await convert(STREETS, folder.path('two-way.eicg'));
  await convert(STREETS, folder.path('two-way.eicg.gz'));
  await convert(STREETS, folder.path('one-way.eicg'), { directed: true, unweighted: true });
});

describe('on an .eicg file', () => {
  test.each([
    ['two-way.eicg', { directed: true }, /is undirected.*\n.*anew.*`directed: true`/],
    ['two-way.eicg.gz', { directed: true }, /is undirected/],
    ['one-way.eicg', { directed: false }, /is directed.*\n.*anew.*`directed: false`/],
    ['two-way.eicg', { unweighted: true }, /weights other than 1.*\n.*anew.*`unweighted: true`/],
  ])('%s contradicts %j', async (name, options, words) => {
    for (const call of [
      () => openGraph(folder.path(name), options),
      () => convert(folder.path(name), folder.path('copy.zst'), options),
    ]) {
      const error = await call().catch((caught) => caught);
      expect(error.code).toBe('BAD_USAGE');
      expect(`${error.message}\n${error.details.hint}`).toMatch(words);
    }
    expect(folder.list()).not.toContain('copy.zst');
  });

  test('what the file agrees with is accepted in silence', async () => {
    const agreed = { directed: true, unweighted: true };
    expect(await noticesOf((ears) => openGraph(folder.path('one-way.eicg'), { ...agreed, ...ears }))).toEqual(
      [],
    );
    await convert(folder.path('two-way.eicg.gz'), folder.path('plain.eicg'), { directed: false });
    expect(readFileSync(folder.path('plain.eicg'))).toEqual(readFileSync(folder.path('two-way.eicg')));
  });

  test.each(['two-way.eicg', 'two-way.eicg.gz'])('any other reading option is named: %s', async (name) => {
    expect(
      await noticesOf((ears) => openGraph(folder.path(name), { weight: 'km', skipLines: 0, ...ears })),
    ).toEqual([
      expect.stringMatching(/^`weight` has no effect/),
      expect.stringMatching(/^`skipLines` has no effect/),
    ]);
    expect(run(`await eic.openGraph('${name}', { weight: 'km' })`)).toEqual([
      expect.stringMatching(/^`weight` has no effect/),
    ]);
  });
});

test('an unknown option is a warning, once, with the nearest name, and the call goes on', () => {
  const lines = run(`
    await eic.graphFromEdges([[1, 2]], { direted: true });
    const graph = await eic.graphFromEdges([[1, 2, 5]], { direted: true, absent: undefined });
    console.log((await graph.path(2, 1, { limit: 1 })).distance);`);
  expect(lines).toEqual([
    expect.stringMatching(/^graphFromEdges has no option "direted".*"directed"/),
    expect.stringMatching(/^path has no option "limit".*belongs to solve, matrix/),
    '5',
  ]);
});

test('options that exclude each other are a warning', () => {
  expect(run(`await eic.openGraph('streets.csv', { unweighted: true, weight: 'km' })`)).toEqual([
    expect.stringMatching(/both `unweighted: true` and `weight`/),
  ]);
});

test('edges with a number that is not called weight get a notice, or else a warning', async () => {
  const edges = [
    { source: 1, target: 2, label: 'x' },
    { source: 2, target: 3, cost: 4 },
    { source: 3, target: 4, cost: 4 },
  ];
  const unread = [expect.stringMatching(/every edge has weight 1.*"cost"/)];
  expect(await noticesOf((ears) => graphFromEdges(edges, ears))).toEqual(unread);
  expect(run(`await eic.graphFromEdges(${JSON.stringify(edges)})`)).toEqual(unread);
  expect(await noticesOf((ears) => graphFromEdges(edges.slice(0, 1), ears))).toEqual([]);

  const streets = new Graphology();
  streets.mergeEdge('a', 'b', { cost: 2 });
  expect(await noticesOf((ears) => graphFromGraphology(streets, ears))).toEqual(unread);
  expect(await noticesOf((ears) => graphFromGraphology(streets, { weight: 'cost', ...ears }))).toEqual([]);
});

test('hints and notices name properties, and never flags', async () => {
  const gaps = folder.write('gaps.csv', 'from,to,weight\na,b,1\nb,c,\n');
  const { details } = await openGraph(gaps).catch((caught) => caught);
  expect(details.hint).toBe(
    "Use `missingWeight: 'skip'` to leave such rows out, or `missingWeight: NUMBER` to fill them in.",
  );
  expect(await noticesOf((ears) => openGraph(gaps, { missingWeight: 'skip', ...ears }))).toContainEqual(
    expect.stringContaining('(`directed: true` keeps them)'),
  );
});

test('convert keeps a text graph that is named as its output, unless forced', async () => {
  const other = folder.write('other.csv', 'from,to\nx,y\n');
  await expect(convert(STREETS, other)).rejects.toMatchObject({
    code: 'BAD_USAGE',
    details: { hint: expect.stringContaining('`force: true`') },
  });
  expect(readFileSync(other, 'utf8')).toBe('from,to\nx,y\n');
  await convert(STREETS, other, { force: true });
  expect(readFileSync(other)).toEqual(readFileSync(folder.path('two-way.eicg')));
});
