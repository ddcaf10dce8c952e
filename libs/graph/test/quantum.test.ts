import fc from 'fast-check';
import { expect, test } from 'vitest';
import { createQuantum, fromQuanta, quantaWithin, toQuanta } from '../src/quantum.js';

const steps = fc.tuple(fc.integer({ min: 1, max: 9999 }), fc.integer({ min: -30, max: 25 }));
const counts = fc.oneof(fc.nat(1000), fc.maxSafeNat());

test('steps become the float64 nearest to their decimal', () => {
  expect(fromQuanta(3, createQuantum(0.1))).toBe(0.3);
  expect(fromQuanta(Infinity, createQuantum(0.1))).toBe(Infinity);
  const property = fc.property(steps, counts, ([digits, exponent], count) => {
    const quantum = createQuantum(Number(`${digits}e${exponent}`));
    expect(fromQuanta(count, quantum)).toBe(Number(`${BigInt(count) * BigInt(digits)}e${exponent}`));
  });
  fc.assert(property, { seed: 1, numRuns: 2000 });
});

test('a limit includes the distance that prints as it, and nothing beyond', () => {
  const property = fc.property(
    steps,
    fc.integer({ min: 1, max: 2 ** 31 - 1 }),
    ([digits, exponent], count) => {
      const quantum = createQuantum(Number(`${digits}e${exponent}`));
      const limit = fromQuanta(count, quantum);
      expect([limit, limit * (1 - Number.EPSILON)].map((each) => quantaWithin(each, quantum))).toEqual([
        count,
        count - 1,
      ]);
    },
  );
  fc.assert(property, { seed: 1, numRuns: 2000 });
});

// By Python's decimal: (Decimal(weight) / Decimal(step)).quantize(1, ROUND_HALF_UP).
test.each([
  [0.15, 0.1, 2],
  [0.35, 0.1, 4],
  [0.25, 0.1, 3],
  [1.005, 0.01, 101],
  [0.14999999999999997, 0.1, 1],
  [0.49999999999999994, 1, 0],
  [0.45, 0.3, 2],
  [0, 0.1, 0],
  [4503599627370497, 1, 4503599627370497],
  [123456789012345.67, 0.1, 1234567890123457],
  [3.5e-30, 1e-30, 4],
  [3.5e40, 1e40, 4],
  [1.5e-323, 1e-323, 2],
])('%d in quanta of %d is %d', (weight, step, quanta) => {
  expect(toQuanta(weight, createQuantum(step))).toBe(quanta);
});

test('a decimal on a half goes up, and one a last digit below it goes down', () => {
  // Each weight is made from its answer, in integers, and has at most 15 digits.
  const cases = fc.record({
    whole: fc.bigInt(0n, 10n ** 8n),
    digits: fc.bigInt(1n, 999n),
    exponent: fc.integer({ min: -30, max: 30 }),
    offset: fc.constantFrom(-1n, 0n, 1n),
  });
  const property = fc.property(cases, ({ whole, digits, exponent, offset }) => {
    const weight = Number(`${(1000n * whole + 500n) * digits + offset}e${exponent - 3}`);
    const quantum = createQuantum(Number(`${digits}e${exponent}`));
    return toQuanta(weight, quantum) === Number(offset < 0n ? whole : whole + 1n);
  });
  fc.assert(property, { seed: 1, numRuns: 20_000 });
});
