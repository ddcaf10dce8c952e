import { beforeAll, expect, test } from 'vitest';
import { eic, scratchFolder } from '@eic/testing';

const folder = scratchFolder();
const run = (line) => eic(folder, line.split(' '));

beforeAll(() => {
  folder.write('g.csv', 'from,to,km\na,b,2\n');
  run('convert g.csv two-way.eicg');
  run('convert g.csv one-way.eicg --directed --unweighted');
});

test.each([
  ['path two-way.eicg b a --directed', /is undirected, and --directed cannot/],
  ['solve two-way.eicg --unweighted', /weights other than 1, and --unweighted cannot/],
  ['matrix two-way.eicg --directed', /is undirected/],
])('%s is refused, with the hint to convert anew', (line, cause) => {
  const { status, stdout, stderr } = run(line);
  expect({ status, stdout }).toEqual({ status: 2, stdout: '' });
  expect(stderr).toMatch(cause);
  expect(stderr).toMatch(/Convert it anew/);
});

test('what the file agrees with is accepted', () => {
  const { status, stdout, stderr } = run('path one-way.eicg a b --directed --unweighted');
  expect({ status, stdout }).toEqual({ status: 0, stdout: 'vertex\tdistance\na\t0\nb\t1\n' });
  expect(stderr).not.toContain('note:');
});

test('any other reading option gets a notice that names its flag', () => {
  const { status, stderr } = run('path two-way.eicg a b --weight km --input-format csv --memory 1G');
  expect(status).toBe(0);
  expect(stderr.match(/(?<=^note: )\S+(?= has no effect)/gm).sort()).toEqual([
    '--input-format',
    '--memory',
    '--weight',
  ]);
});

test("a hint names the command's own flag, and following it works", () => {
  folder.write('lines.json', '{"from":1,"to":2}\n{"from":2,"to":3}\n');
  expect(run('solve lines.json --input-format json').stderr).toContain('use --input-format ndjson');
  expect(run('convert lines.json out --format json').stderr).toContain('use --format ndjson');
  expect(run('solve lines.json --input-format ndjson').status).toBe(0);
});
