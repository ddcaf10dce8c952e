/** A search's result. Its rows cover every vertex, or after a local search only those that were reached. Places follow. */
import { NO_VERTEX, rowOf } from '@eic/graph';
import type { Position, ResultRows } from '@eic/graph';
import type { Cell, FeatureCollection, ShortestPaths, VertexId } from '../public.js';
import type { TreeExtras } from './extras.js';
import type { IdIndex } from './id-index.js';

export class Paths implements ShortestPaths {
  readonly vertexCount: number;
  readonly ms: number;
  declare readonly geojson?: FeatureCollection;
  declare readonly before?: ShortestPaths;
  readonly #columns: Record<string, Cell[]>;
  readonly #reverse: boolean;
  readonly #ids: IdIndex;
  readonly #rows: ResultRows;
  /** Where the rows name no nearest source. */
  readonly #source: number;
  readonly #whole: boolean;
  #reached?: Int32Array;
  #distances?: Float64Array;
  #parents?: Int32Array;

  constructor(
    ids: IdIndex,
    rows: ResultRows,
    {
      source,
      ms,
      reverse = false,
      columns = {},
      geojson,
      before,
    }: { source: Position; ms: number; reverse?: boolean; before?: ShortestPaths } & TreeExtras,
  ) {
    if (geojson) this.geojson = geojson;
    if (before) this.before = before;
    this.#columns = columns;
    this.ms = ms;
    this.#reverse = reverse;
    this.#source = source;
    this.vertexCount = ids.vertexCount;
    this.#ids = ids;
    this.#rows = rows;
    this.#whole = rows.positions[ids.vertexCount - 1] === ids.vertexCount - 1;
  }

  get reached(): Int32Array {
    const { positions, distances } = this.#rows;
    return (this.#reached ??= positions.filter(
      (position, row) => distances[row] < Infinity && position < this.vertexCount,
    ));
  }

  get distances(): Float64Array {
    return (this.#distances ??= this.#spread(this.#rows.distances, Float64Array, Infinity));
  }

  get parents(): Int32Array {
    return (this.#parents ??= this.#spread(this.#rows.parents, Int32Array, NO_VERTEX));
  }

  idAt(index: number): string {
    return this.#ids.idAt(index);
  }

  indexOf(id: VertexId): number {
    return this.#ids.indexOf(id);
  }

  distanceTo(id: VertexId): number {
    return this.#rows.distances[this.#rowOf(this.#ids.find(id))] ?? Infinity;
  }

  columnsAt(id: VertexId): Record<string, Cell> | undefined {
    if (this.distanceTo(id) === Infinity) return undefined;
    return this.#columnsIn(this.#rowOf(this.#ids.find(id)));
  }

  pathTo(id: VertexId): string[] | undefined {
    if (this.distanceTo(id) === Infinity) return undefined;
    const path = [this.#ids.find(id)];
    // The length bounds the walk even if the caller has written into `parents`.
    for (let at = path[0]; path.length < this.#rows.positions.length; path.push(at)) {
      const parent = this.#rows.parents[this.#rowOf(at)];
      if (parent === at) break;
      at = parent;
    }
    return (this.#reverse ? path : path.reverse()).map((index) => this.idAt(index));
  }

  sourceOf(id: VertexId): string | undefined {
    if (this.distanceTo(id) === Infinity) return undefined;
    return this.idAt(this.#rows.sources?.[this.#rowOf(this.#ids.find(id))] ?? this.#source);
  }

  toJSON(): ReturnType<ShortestPaths['toJSON']> {
    const { positions, distances, parents } = this.#rows;
    const hasColumns = Object.keys(this.#columns).length > 0;
    const reached = Array.from(
      positions.filter((_, row) => distances[row] < Infinity),
      (index) => {
        const row = this.#rowOf(index);
        const columns = hasColumns ? { columns: this.#columnsIn(row) } : undefined;
        return {
          vertex: this.idAt(index),
          distance: distances[row],
          parent: this.idAt(parents[row]),
          ...columns,
        };
      },
    );
    return { ms: this.ms, reached, ...(this.before && { before: this.before.toJSON() }) };
  }

  #columnsIn(row: number): Record<string, Cell> {
    return Object.fromEntries(Object.entries(this.#columns).map(([name, cells]) => [name, cells[row]]));
  }

  #rowOf(index: number): number {
    return this.#whole && index < this.vertexCount ? index : rowOf(this.#rows, index);
  }

  #spread<Column extends Int32Array | Float64Array>(
    column: Column,
    type: new (length: number) => Column,
    absent: number,
  ): Column {
    if (this.#whole && column.length === this.vertexCount) return column;
    const whole = new type(this.vertexCount);
    whole.fill(absent);
    this.#rows.positions.forEach((position, row) => (whole[position] = column[row]));
    return whole;
  }
}
