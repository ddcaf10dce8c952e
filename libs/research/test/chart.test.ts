import { expect, test } from 'vitest';
import { drawChart } from '../src/report/chart.js';

/** The fill of the legend's swatch before each name. */
function coloursIn(names) {
  const series = names.map((name) => ({ name, values: [1] }));
  const svg = drawChart({ title: 't', mark: 'bar', categories: ['g'], series });
  return names.map(
    (name) =>
      [...svg.slice(0, svg.indexOf(`>${name}</text>`)).matchAll(/<path [^>]*fill="(#\w+)"/g)].at(-1)[1],
  );
}

test('an algorithm keeps its colour, whatever else a chart shows', () => {
  const [eic, delta, rho] = coloursIn(['eic', 'delta', 'rho']);
  expect(new Set([eic, delta, rho]).size).toBe(3);
  expect(coloursIn(['rho', 'other', 'eic'])).toEqual([
    rho,
    expect.not.stringMatching(`${eic}|${delta}|${rho}`),
    eic,
  ]);
});

test('points name their graph', () => {
  const points = [
    [1, 2],
    [3, 4],
  ];
  const series = [{ name: 'eic', points, labels: ['north.gr', 'south.gr'] }];
  expect(drawChart({ title: 't', mark: 'dot', x: 'x', series })).toMatch(/>north\.gr<[^]*>south\.gr</);
});
