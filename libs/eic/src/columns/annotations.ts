/** The columns that `show` and `sum` add to routes and to the results of searches. */
import type { StoredColumn, StoredColumns } from '@eic/eicg';
import { NO_VERTEX, arcOfHop, badUsage, isSplit, option, quote, rowOf } from '@eic/graph';
import type { Numbers, Position, ResultRows, Splits } from '@eic/graph';
import type { TableColumn } from '@eic/writers';
import type { Cell } from '../public.js';
import { PLAIN_NUMBER, chooseColumn } from './choose.js';

export interface AnnotationOptions {
  show?: readonly string[];
  sum?: readonly string[];
}

/** A result has these already. */
const RESERVED = ['source', 'target', 'vertex', 'distance', 'parent', 'vertices'];
const NO_EDGE = -1;
const TOTAL = { name: '', type: 'number' } as const;

export function headingOf({ name, type }: StoredColumn, { texts }: StoredColumns): TableColumn {
  return type === 'text' ? { name, labels: texts, isText: true } : { name, integers: type !== 'number' };
}

/** Gives the name, with the prefix if it is taken, and takes it. Case does not tell columns apart in SQL. */
export function freeName(taken: string[], name: string, prefix: string): string {
  if (taken.includes(name.toLowerCase())) return freeName(taken, `${prefix}_${name}`, prefix);
  taken.push(name.toLowerCase());
  return name;
}

function firstWord(column: StoredColumn, columns: StoredColumns): string {
  for (let row = 0; row < column.count; row++) {
    const value = String(columns.valueOf(column, column.cell(row)) ?? 0);
    if (!PLAIN_NUMBER.test(value)) return `, such as ${quote(value)}`;
  }
  return '';
}

export class Annotations {
  /** The shown columns, and then the sums. */
  readonly headings: TableColumn[];
  readonly shown: StoredColumn[];
  private readonly summed: StoredColumn[];

  private constructor(
    private readonly columns: StoredColumns,
    { show = [], sum = [] }: AnnotationOptions,
    private readonly splits?: Splits,
  ) {
    this.shown = [...new Set(show.map((name) => chooseColumn(columns, 'show', name)))];
    this.summed = [...new Set(sum.map((name) => chooseColumn(columns, 'sum', name, 'edge')))];
    const text = this.summed.find(({ type }) => type === 'text');
    if (text)
      throw badUsage(
        `${option('sum')} ${quote(text.name)} is not numeric: the column holds text${firstWord(text, columns)}`,
        `Use ${option('show')} for it, or convert the graph with only numbers in it. Decimal commas and grouped digits need ${option('decimalMark')}.`,
      );
    const taken = [...RESERVED];
    const hasNamesake = (column: StoredColumn): boolean =>
      this.shown.some((other) => other !== column && other.name === column.name);
    this.headings = [
      ...this.shown.map((column) => ({
        ...headingOf(column, columns),
        name: freeName(taken, hasNamesake(column) ? `${column.of}.${column.name}` : column.name, column.of),
      })),
      ...this.summed.map(({ name }) => ({ name: freeName(taken, name, 'total') })),
    ];
  }

  /** Undefined if none are wanted. The graph's columns are then not even opened. */
  static of(
    graph: { readonly columns?: StoredColumns },
    options: AnnotationOptions,
    splits?: Splits,
  ): Annotations | undefined {
    const columns = (options.show ?? options.sum) && graph.columns;
    return columns && new Annotations(columns, options, splits);
  }

  /** Those of the summed columns, among all that are stored. */
  get summedPlaces(): number[] {
    return this.summed.map((column) => this.columns.all.indexOf(column));
  }

  /** A cell as a program gets it. */
  valueOf(column: number, cell: number): Cell {
    return this.columns.valueOf(this.shown[column] ?? TOTAL, cell);
  }

  valuesOf(column: number, cells: Float64Array): Cell[] {
    const values = new Array<Cell>(cells.length);
    for (let at = 0; at < cells.length; at++) values[at] = this.valueOf(column, cells[at]);
    return values;
  }

  /** Each column's cell for each vertex of a route. A missing value makes its sum missing from there on. */
  alongRoute(vertices: Numbers<Position>): Float64Array[] {
    const edges = new Int32Array(vertices.length).fill(NO_EDGE);
    for (let hop = 1; hop < edges.length; hop++)
      edges[hop] = this.edgeBetween(vertices[hop - 1], vertices[hop]);
    const sums = this.summed.map((column) => {
      let total = 0;
      return new Float64Array(edges).map((edge, hop) =>
        edge === NO_EDGE
          ? 0
          : (total = column.addTo(total, edge, this.shareOf(vertices[hop - 1], vertices[hop]))),
      );
    });
    return [...this.shownCells(vertices, edges), ...sums];
  }

  /** `tree` has a row for every vertex that was reached. The function gives the cells for any rows of that search. */
  overTree(tree: ResultRows, reverse = false): (rows: ResultRows) => Float64Array[] {
    const edgeOf = ({ positions, parents }: ResultRows, row: number): number => {
      const [vertex, parent] = [positions[row], parents[row]];
      if (parent === NO_VERTEX || parent === vertex) return NO_EDGE;
      return reverse ? this.edgeBetween(vertex, parent) : this.edgeBetween(parent, vertex);
    };
    const rowIn = (position: Position): number =>
      tree.positions[position] === position ? position : rowOf(tree, position);
    const totals = this.summed.map(() => new Float64Array(tree.positions.length));
    const isSummed = new Uint8Array(this.summed.length > 0 ? tree.positions.length : 0);
    /** Each total is added up from the source, as a route's is. */
    const sumUpTo = (position: Position): number => {
      const pending: number[] = [];
      for (let row = rowIn(position); isSummed[row] === 0; row = rowIn(tree.parents[row])) {
        isSummed[row] = 1;
        pending.push(row);
      }
      for (const row of pending.reverse()) {
        const [edge, above] = [edgeOf(tree, row), rowIn(tree.parents[row])];
        if (edge === NO_EDGE) continue;
        const share = this.shareOf(tree.parents[row], tree.positions[row]);
        totals.forEach((total, sum) => (total[row] = this.summed[sum].addTo(total[above], edge, share)));
      }
      return rowIn(position);
    };
    return (rows) => {
      const { positions, parents } = rows;
      const edges = this.shown.length > 0 ? positions.map((_, row) => edgeOf(rows, row)) : [];
      const sums = totals.map((total) =>
        new Float64Array(positions.length).map((_, row) =>
          parents[row] === NO_VERTEX ? NaN : total[sumUpTo(positions[row])],
        ),
      );
      return [...this.shownCells(positions, edges), ...sums];
    };
  }

  private edgeBetween(from: Position, to: Position): number {
    if (this.columns.directory.edges.length === 0) return NO_EDGE;
    if (!this.splits) return this.columns.rowOf(from, to);
    const [tail, head] = arcOfHop(this.splits, from, to);
    return this.columns.rowOf(tail, head);
  }

  /** A hop from or to a place covers only a share of its edge. */
  private shareOf(from: Position, to: Position): number {
    return this.splits ? arcOfHop(this.splits, from, to)[2] : 1;
  }

  private shownCells(vertices: ArrayLike<number>, edges: ArrayLike<number>): Float64Array[] {
    return this.shown.map((column) => {
      const indices = column.of === 'vertex' ? vertices : edges;
      const cells = new Float64Array(indices.length);
      for (let at = 0; at < cells.length; at++)
        cells[at] =
          indices[at] === NO_EDGE || (column.of === 'vertex' && isSplit(this.splits, indices[at]))
            ? NaN
            : column.cell(indices[at]);
      return cells;
    });
  }
}
