/** A worker's share of an export: the bytes for a run of vertices. */
import { viewGraph } from '@eic/eicg';
import type { EicgFile } from '@eic/eicg';
import type { VertexIds } from '@eic/graph';
import { defineJob } from '@eic/parallel';
import {
  ArcOrderer,
  EDGE_CONVENTIONS,
  formatEdgeRows,
  formatGapArcs,
  neighboursListed,
  transposed,
} from '@eic/results';
import type { EdgeFormat } from '@eic/results';

export interface ExportTask {
  file: EicgFile;
  format: EdgeFormat;
  /** List the arcs that lead to each vertex. */
  incoming: boolean;
  /** Positions in vertex order. */
  begin: number;
  end: number;
  /** Reused if it is large enough. */
  buffer: Uint8Array;
}

export interface ExportedRun {
  bytes: Uint8Array;
  rows: number;
}

export const exportJob = defineJob(
  'export',
  ({ file, format, incoming, begin, end, buffer }: ExportTask, member): ExportedRun => {
    const orderer = member.keep(incoming ? 'incoming arc orderer' : 'arc orderer', () => {
      const graph = viewGraph(file);
      return new ArcOrderer(incoming ? transposed(graph) : graph);
    });
    const first = EDGE_CONVENTIONS[format].firstNumber;
    const neighbours = neighboursListed(format, orderer.graph.network.reverse !== undefined);
    const own = orderer.graph.ids;
    const ids: VertexIds = first === undefined ? own : { kind: 'range', count: own.count, first };
    const arcs = orderer.order(begin, end, neighbours);
    const bytes = format === 'gap' ? formatGapArcs(arcs, buffer) : formatEdgeRows(format, arcs, ids, buffer);
    return { bytes, rows: arcs.count };
  },
);
