/** The library's centrality. */
import type { Centrality } from '@eic/analysis';
import { idAt } from '@eic/graph';
import type { VertexIds } from '@eic/graph';
import { analysisRunner, randomSources } from '@eic/runtime';
import { MeasureRows } from '../columns/measure-rows.js';
import type * as Public from '../public.js';
import { listOfIds } from './arguments.js';
import type { GraphState } from './graph-state.js';
import { findVertices } from './lists.js';
import { listMeasured } from './measured.js';
import { searchOptionsOf } from './searches.js';

export function findCentrality(
  graph: GraphState,
  options: Public.CentralityOptions,
): Promise<Public.Centrality> {
  const { solver, onNotice } = graph.service;
  const { randomSources: count, seed = 1 } = options;
  const named =
    options.sources === undefined ? undefined : findVertices(graph, listOfIds(options.sources), options);
  const search = searchOptionsOf(options);
  return graph.calls.run(options.signal, search.stop, async () => {
    const { checkMeasures, measureCentrality } = await import('../service/analyses.js');
    const measures = checkMeasures(options.measure, options);
    const rows = new MeasureRows(solver, { ...options, measures });
    const sources = count
      ? (named ?? []).concat(randomSources(solver.graph, count, seed, solver.name))
      : named;
    const request = {
      ...options,
      measures,
      sources,
      sampled: count !== undefined,
      options: search,
      onNotice,
    };
    const result = await graph.analysisTurns.run(() => measureCentrality(analysisRunner(solver), request));
    const listed = await listMeasured(result, rows, options, (row) => entryAt(result, graph.ids.ids, row));
    return { ...listed, meanDistance: nullIfMissing(result.meanDistance) };
  });
}

function entryAt(
  { vertices, targets, measures }: Centrality,
  ids: VertexIds,
  row: number,
): Public.CentralityRow {
  const id = idAt(ids, vertices[row]);
  const entry: Public.CentralityRow = targets
    ? { source: id, target: idAt(ids, targets[row]) }
    : { vertex: id };
  for (const { name, values } of measures) entry[name] = nullIfMissing(values[row]);
  return entry;
}

function nullIfMissing(value: number): number | null {
  return Number.isNaN(value) ? null : value;
}
