import { expect, test } from 'vitest';
import { classifyEdges, unsettledDegrees } from '../src/analysis/bands.js';
import { pathEdges } from '../src/analysis/hops.js';
import { nextLengthThreshold } from '../src/analysis/nlt.js';

/** 0–1: 1, 0–2: 5, 1–2: 2, 2–3: 4, 0–3: 9, 1–3: 8. From 0, the distances are 0, 1, 3 and 7. */
const csr = {
  nonIsolatedCount: 4,
  shardShift: 30,
  offsets: Int32Array.of(0, 3, 6, 9, 12),
  shards: [
    {
      targets: Int32Array.of(1, 2, 3, 0, 2, 3, 1, 3, 0, 2, 1, 0),
      weights: Uint8Array.of(1, 5, 9, 1, 2, 8, 2, 4, 5, 4, 8, 9),
    },
  ],
  degreeHistogram: Int32Array.of(3, 4),
};
const distances = Float64Array.of(0, 1, 3, 7);
const bands = [
  { lower: 0, upper: 2 },
  { lower: 2, upper: 6 },
  { lower: 6, upper: 12 },
];

test.each([
  // Round 1 gives vertex 2 the distance 5, and round 2 the distance 3. Its lightest edge weighs 2.
  [0, 5 + 2],
  // Vertex 2 is right at once. Vertex 3 gets 9, then 7, and its lightest edge weighs 4.
  [2, 9 + 4],
  [4, Infinity],
])('NLT(%d) is %d', (lower, threshold) => {
  expect(nextLengthThreshold(csr, distances, 0, lower)).toBe(threshold);
});

test('each arc is classed in the band where it ends', () => {
  // The arcs end at 1, 5, 9 from vertex 0; at 2, 3, 9 from 1; at 5, 7, 8 from 2; and at 11, 15, 16 from 3.
  expect(classifyEdges(csr, distances, bands)).toEqual([
    { irrelevant: 0, longRelevant: 0, shortRelevant: 1 },
    { irrelevant: 1, longRelevant: 2, shortRelevant: 1 },
    { irrelevant: 1, longRelevant: 3, shortRelevant: 1 },
  ]);
});

test('VS(lb) holds the vertices from lb on', () => {
  expect([...unsettledDegrees(csr, distances, bands)].map(([, count]) => count)).toEqual([4, 2, 1]);
});

test('the edges of paths are counted over the reached vertices, in any order of numbers', () => {
  const tree = {
    distances: Float64Array.of(7, 3, Infinity, 0, 1, 2),
    parents: Int32Array.of(1, 4, 2, 3, 3, 4),
  };
  expect(pathEdges(tree)).toEqual({ average: (3 + 2 + 0 + 1 + 2) / 5, max: 3 });
});
