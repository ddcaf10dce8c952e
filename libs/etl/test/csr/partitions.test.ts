import { expect, test } from 'vitest';
import { TAIL_BITS, TAIL_MASK } from '../../src/csr/arc-records.js';
import { planPartitions, toSeats } from '../../src/csr/partitions.js';

test('every seat leads back to its vertex, where partitions have room for more vertices than a tail counts', () => {
  const degrees = new Int32Array(200_000).fill(1, 1, 100_000).fill(50_000_000, 0, 1);
  const partitions = planPartitions(degrees, 'u8', 1, { memory: 2 ** 30 });
  const vertices = degrees.map((_, index) => degrees.length - 1 - index);
  const seats = toSeats(vertices.slice(), partitions);
  const back = seats.map((seat) => partitions.firstVertex[seat >> TAIL_BITS] + (seat & TAIL_MASK));
  expect(back.findIndex((vertex, index) => vertex !== vertices[index])).toBe(-1);
});
