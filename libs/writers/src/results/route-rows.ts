/** Routes as a table: a row for each vertex on the way, or one row with the length. */
import type { Numbers, Position, VertexIds } from '@eic/core';
import type { ByteWriter } from '@eic/io';
import { TableWriter } from '../tables/table-writer.js';
import type { RouteFormat } from './formats.js';

export interface RouteLayout {
  format: RouteFormat;
  /** Each row starts with the route's two ends. */
  withPair: boolean;
  /** One row for each route, without its vertices. */
  distancesOnly?: boolean;
}

/** Empty where there is none. */
export interface Route {
  vertices: Numbers<Position>;
  distances: Float64Array;
}

export interface RouteWriter {
  write(route: Route, pair: readonly [Position, Position]): Promise<void>;
  end(): Promise<void>;
}

export async function openRouteTable(
  writer: ByteWriter,
  ids: VertexIds,
  layout: RouteLayout,
): Promise<RouteWriter> {
  const withSteps = layout.format !== 'dimacs' && !layout.distancesOnly;
  const withPair = layout.withPair || !withSteps;
  const names = [...(withPair ? ['source', 'target'] : []), ...(withSteps ? ['vertex'] : [])];
  const table = await TableWriter.open(writer, layout.format, [
    ...names.map((name) => ({ name, labels: ids })),
    { name: 'distance' },
  ]);
  return {
    write({ vertices, distances }, pair) {
      const ends = withPair ? pair : [];
      if (!withSteps) return table.write(1, [...ends, distances.at(-1) ?? Infinity]);
      // No route gets only the row of its target, as unreachable.
      if (vertices.length === 0) return table.write(1, [...ends, pair[1], Infinity]);
      return table.write(vertices.length, [...ends, vertices, distances]);
    },
    end: () => table.end(),
  };
}
