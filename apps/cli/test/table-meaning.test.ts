/** Lists that are tables, and what the commands say of a result. */
import { describe, expect, test } from 'vitest';
import { TOWN, eic, scratchFolder } from '@eic/testing';

const scratch = scratchFolder();
const NAMES = 'from,to,km\nid,Old Mill,1\nOld Mill,"Pier, North",2\nFarm,Barn,1\n';

function withList(list, args, graph = TOWN) {
  const folder = scratch.fresh();
  folder.write('names.csv', NAMES);
  folder.write('list.txt', list);
  return eic(folder, [args[0], graph, ...args.slice(1)]);
}
const firstColumns = ({ stdout }, count) =>
  stdout
    .trim()
    .split('\n')
    .slice(1)
    .map((row) => row.split('\t').slice(0, count).join('>'));

describe('a list', () => {
  test.each([
    'source,target\n1,13\n4,14\n',
    'Trips\n\n"to";"from";"who"\n"13";"1";"a;b"\n;;\n"14";"4";""\n',
    ',0,1\n0,1,13\n1,4,14\n',
    '"V1" "V2"\n"1" 1 13\n"2" 4 14\n',
    'trip,home,work\n1,1,13\n2,4,14\n',
  ])('of pairs may be %j', (list) => {
    expect(firstColumns(withList(list, ['path', '--pairs', 'list.txt', '--distances-only']), 2)).toEqual([
      '1>13',
      '4>14',
    ]);
  });

  test.each([
    'depot\n4\n13\n',
    '"","x"\n"1",4\n"2",13\n',
    'id;node;name\n1;4;North\n2;13;South\n',
    '4,North\n13,South\n',
  ])('of sources may be %j', (list) =>
    expect(firstColumns(withList(list, ['matrix', '--sources', 'list.txt', '-t', '1']), 1)).toEqual([
      '4',
      '13',
    ]),
  );

  test('whose every line is an id stays one', () => {
    const result = withList(
      'id\nPier, North\n',
      ['matrix', '--sources', 'list.txt', '-t', 'id'],
      'names.csv',
    );
    expect(firstColumns(result, 2)).toEqual(['id>0', 'Pier, North>3']);
  });

  test('with a slip in its first id has no header', () => {
    const result = withList('Old Mil\nFarm\n', ['solve', '--sources', 'list.txt'], 'names.csv');
    expect(result).toMatchObject({
      status: 2,
      stderr: expect.stringMatching(/line 1[^]*Did you mean "Old Mill"\?.*--unknown skip/),
    });
  });

  test('that may start with an index is refused', () => {
    const result = withList('1,1,13\n2,4,14\n', ['path', '--pairs', 'list.txt']);
    expect(result).toMatchObject({ status: 1, stderr: expect.stringContaining('not clear which columns') });
  });

  test('loses the pairs with an unknown id, if asked', () => {
    const result = withList('from,to\n1,99\n4,14\n98,1\n', [
      'path',
      '--pairs',
      'list.txt',
      '--distances-only',
      '--unknown',
      'skip',
    ]);
    expect(firstColumns(result, 2)).toEqual(['4>14']);
    expect(result.stderr).toContain('2 pairs with an unknown id left out, such as "99" on line 2');
  });
});

describe('a search that reaches next to nothing', () => {
  const star = Array.from({ length: 400 }, (_, leaf) => `hub v${leaf}\n`).join('');
  const run = (...args) => {
    const folder = scratch.fresh();
    folder.write('g.txt', `alone alone\nx y\nv0 end\n${star}`);
    return eic(folder, [args[0], 'g.txt', ...args.slice(1)]);
  };

  test.each([
    [[], '"alone" has no edge'],
    [['-s', 'x'], '"x" lies in a component of only 2 vertices'],
    [['-s', 'v1', '--directed'], 'no arc leaves "v1"'],
    [['-s', 'v0', '--directed'], 'one-way arcs join "v0" to only 2 of the 402 vertices in its component'],
  ])('says why: %j', (args, cause) => {
    expect(run('solve', ...args).stderr).toContain(
      `${cause}; the largest component has 402 of the 405 vertices, such as "hub"`,
    );
  });

  test('says so in explain too', () => expect(run('explain').stdout).toContain('"alone" has no edge'));

  test('says nothing where a limit is the cause', () => {
    const { stderr } = run('solve', '-s', 'v1', '--limit', '1');
    expect(stderr).toContain('reached 2 of');
    expect(stderr).not.toContain('component');
  });
});

test('info shows the components, and how the file was read', () => {
  const folder = scratch.fresh();
  folder.write('ways.csv', 'from,to,km,oneway\na,b,1,no\nb,c,1,yes\nd,e,1,no\n');
  eic(folder, ['convert', 'ways.csv', 'ways.eicg', '--directed']);
  expect(eic(folder, ['info', 'ways.eicg']).stdout).toContain(
    [
      'connected 2 components; the largest has 3 vertices, such as "b"',
      'read      as csv: by the header, edges run from "from" to "to", weighted by "km"',
      'direction "oneway" says which rows are one-way',
    ].join('\n'),
  );
});
