/** Results as rows by position, which is how they leave the solver. */
import { lastUpTo } from '@eic/graph';
import type { Graph, Tree } from '@eic/graph';
import { fill } from '@eic/native';
import { findRoots } from '@eic/queries';
import type { Wave } from '@eic/queries';
import { NOBODY, allocateRows } from '@eic/results';
import type { Rows } from '@eic/results';

/** The vertices that a local search has reached, in vertex order. */
export function rowsOfWave({ positionOf }: Graph, wave: Wave, horizon: number, withSources: boolean): Rows {
  const { size, distances, parents } = wave;
  const positions = new Int32Array(size);
  const order = new Int32Array(size);
  let count = 0;
  for (let entry = 0; entry < size; entry++) {
    positions[entry] = positionOf[wave.vertices[entry]];
    if (distances[entry] <= horizon) order[count++] = entry;
  }
  const roots = new Int32Array(withSources ? size : 0);
  findRoots(wave, roots);
  const rows = allocateRows(count, withSources);
  const sorted = order.subarray(0, count).sort((first, second) => positions[first] - positions[second]);
  sorted.forEach((entry, row) => {
    rows.positions[row] = positions[entry];
    rows.distances[row] = distances[entry];
    rows.parents[row] = positions[parents[entry]];
    if (rows.sources) rows.sources[row] = positions[roots[entry]];
  });
  return rows;
}

/** The rows for some positions, in their order. `reached` is in vertex order. */
export function pickRows(reached: Rows, positions: readonly number[]): Rows {
  const rows = allocateRows(positions.length, reached.sources !== undefined);
  positions.forEach((position, row) => {
    const found = rowOf(reached, position);
    rows.positions[row] = position;
    rows.distances[row] = reached.distances[found] ?? Infinity;
    rows.parents[row] = reached.parents[found] ?? NOBODY;
    if (rows.sources) rows.sources[row] = reached.sources?.[found] ?? NOBODY;
  });
  return rows;
}

/** -1 if the rows, which are in vertex order, have none for it. */
export function rowOf({ positions }: Pick<Rows, 'positions'>, position: number): number {
  const row = lastUpTo(positions, position);
  return row >= 0 && positions[row] === position ? row : -1;
}

/** Makes a whole tree of a local search's rows. */
export function plantRows({ vertexAt }: Graph, rows: Rows, { distances, parents }: Tree): void {
  fill(distances, Infinity);
  rows.positions.forEach((position, row) => {
    distances[vertexAt[position]] = rows.distances[row];
    parents[vertexAt[position]] = vertexAt[rows.parents[row]];
  });
}
