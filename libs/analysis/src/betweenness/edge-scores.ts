/** From the scores of arcs to rows of edges. */
import { edgesOf, sortByKey } from '@eic/graph';
import type { Graph, Numbers, Position } from '@eic/graph';
import { joinShards, tailsOf } from './path-dag.js';

/** In vertex order by source, and then by target. An undirected edge has one row, with its earlier end as the source. */
export interface EdgeScores {
  readonly sources: Numbers<Position>;
  readonly targets: Numbers<Position>;
  readonly scores: Float64Array;
}

/** `graph` is the one that was searched. If that was turned round, the rows still name each edge as the user did. */
export function scoresOfEdges(
  { csr, positionOf }: Graph,
  arcScores: Float64Array,
  reversed: boolean,
): EdgeScores {
  const arcs = joinShards(csr, csr);
  const tailOf = tailsOf(arcs, csr);
  const isTurned = (arc: number): boolean =>
    csr.reverse ? reversed : positionOf[tailOf[arc]] > positionOf[arcs.targets[arc]];
  const sourceOf = (arc: number): number => positionOf[(isTurned(arc) ? arcs.targets : tailOf)[arc]];
  const targetOf = (arc: number): number => positionOf[(isTurned(arc) ? tailOf : arcs.targets)[arc]];
  const sorted = tailOf.map((_, arc) => arc);
  const byTarget = new Int32Array(sorted.length);
  sortByKey(
    sorted,
    tailOf.map((_, arc) => targetOf(arc)),
    csr.vertexCount,
    byTarget,
  );
  sortByKey(
    byTarget,
    tailOf.map((_, arc) => sourceOf(arc)),
    csr.vertexCount,
    sorted,
  );

  const count = edgesOf(csr);
  const rows = {
    sources: new Int32Array(count),
    targets: new Int32Array(count),
    scores: new Float64Array(count),
  };
  // The two arcs of an undirected edge now lie side by side.
  const arcsPerEdge = csr.reverse ? 1 : 2;
  sorted.forEach((arc, at) => {
    const row = Math.floor(at / arcsPerEdge);
    rows.sources[row] = sourceOf(arc);
    rows.targets[row] = targetOf(arc);
    rows.scores[row] += arcScores[arc];
  });
  return rows;
}
