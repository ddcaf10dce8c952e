/**
 * Second costs along the routes from one source. They follow its tree of stable parents, so that ties fall the same way
 * on every run. Routes share their beginnings, so each edge is looked up once.
 */
import { arcOfHop, damaged, isSplit } from '@eic/graph';
import type { Bucket, Numbers, Position, Vertex } from '@eic/graph';
import { plan } from '@eic/search';
import type { AnalysisContext, EdgeColumns } from '../frame/analysis.js';

export class RouteSums {
  private readonly columns: EdgeColumns;
  /** One more than a vertex's place in `known`. */
  private readonly places: Int32Array;
  private readonly known: Vertex[] = [];
  /** For each summed column, its sum at each known vertex. */
  private readonly sums: number[][];

  /** `summed` has places among the stored columns. */
  constructor(
    private readonly context: AnalysisContext,
    private readonly summed: readonly number[],
  ) {
    if (!context.openColumns) throw new Error('this worker has no stored columns');
    this.columns = context.openColumns();
    this.places = new Int32Array(context.graph.csr.vertexCount + (context.options.splits?.count ?? 0));
    this.sums = summed.map(() => []);
  }

  /** Appends to each column of `cells` a sum for each found row, or NaN for one that is not reached. */
  append(root: Vertex, found: Bucket, sought: Numbers<Vertex>, cells: number[][]): void {
    const { places, known, sums } = this;
    const targets = found.vertices.slice(0, found.size).map((row) => sought[row]);
    const isReached = (_: Vertex, at: number): boolean => found.distances[at] < Infinity;
    const parentOf = this.searchTree(root, targets.filter(isReached));
    for (const vertex of known) places[vertex] = 0;
    known.length = 0;
    places[root] = known.push(root);
    for (const sum of sums) sum[0] = 0;
    targets.forEach((target, at) => {
      const place = isReached(target, at) ? this.sumUpTo(target, parentOf) : undefined;
      cells.forEach((column, index) => column.push(place === undefined ? NaN : sums[index][place]));
    });
  }

  private searchTree(root: Vertex, targets: Int32Array): (vertex: Vertex) => Vertex {
    const { traits, query } = this.context;
    const options = { ...this.context.options, stableParents: true };
    const { attempts } = plan(traits, { wants: 'trees', targets: targets.length, options });
    return query.parents(attempts, { sources: [root], limit: Infinity, targets }, options);
  }

  /** Gives the vertex's place. */
  private sumUpTo(vertex: Vertex, parentOf: (vertex: Vertex) => Vertex): number {
    const { places, known, sums, columns } = this;
    const { graph, options } = this.context;
    const positionOf = (at: Vertex): Position => (isSplit(options.splits, at) ? +at : graph.positionOf[at]);
    const pending: Vertex[] = [];
    for (let at = vertex; places[at] === 0; at = parentOf(at))
      if (pending.push(at) > places.length) throw damaged('the parents that it gives form a cycle');
    for (const child of pending.reverse()) {
      const parent = parentOf(child);
      const [from, to] = options.reverse ? [child, parent] : [parent, child];
      const [tail, head, share] = arcOfHop(options.splits, positionOf(from), positionOf(to));
      const edge = columns.rowOf(tail, head);
      this.summed.forEach((column, index) => {
        sums[index][known.length] = columns.all[column].addTo(sums[index][places[parent] - 1], edge, share);
      });
      places[child] = known.push(child);
    }
    return places[vertex] - 1;
  }
}
