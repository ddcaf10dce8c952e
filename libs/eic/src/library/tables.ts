/** The library's tables of distances, whole or a row at a time. */
import { aborted, allocate, reinterpret } from '@eic/graph';
import type { TableRequest } from '@eic/runtime';
import { optionsSentTo } from '../options/lookup.js';
import type { MatrixOptions, PairOptions, SourceTargetPair } from '../public.js';
import { wantsPairs } from '../service/nearby.js';
import type { Service } from '../service/service.js';
import type { GraphState } from './graph-state.js';
import { listedInJson } from './listed-in-json.js';
import { placeLists } from './lists.js';
import type { List } from './lists.js';
import { allPairs, runsOfPairs } from './pairs.js';
import { requireRoomForTable } from './room.js';
import { searchOptionsOf } from './searches.js';

/** A table with more rows than this waits for other such tables, since a worker is prepared for one at a time. */
const FEW_ROWS = 8;

type TableCall = TableRequest & { service: Service };
type Row = SourceTargetPair[] | Float64Array;

export function wholeTable(
  graph: GraphState,
  from: List | undefined,
  to: List | undefined,
  options: PairOptions,
): Promise<SourceTargetPair[] | Float64Array[]> {
  if (wantsPairs(options)) return allPairs(graph, from, to, options);
  const request = tableCall(graph, from, to, options);
  const [height, width] = [request.sources.length, request.targets?.length ?? graph.ids.vertexCount];
  const collect = async (): Promise<Float64Array[]> => {
    const rows: Float64Array[] = [];
    for await (const run of runsOfRows(graph, request)) {
      if (options.signal?.aborted) throw aborted();
      for (const row of run) rows.push(row);
    }
    return rows;
  };
  return graph.calls.run(options.signal, request.options.stop, () => {
    requireRoomForTable(height, width);
    return height > FEW_ROWS ? graph.tableTurns.run(collect) : collect();
  });
}

export async function* tableRows(
  graph: GraphState,
  from: List | undefined,
  to: List | undefined,
  options: PairOptions,
): AsyncGenerator<Row> {
  const stop = allocate(Int32Array, 1);
  const search = { ...optionsSentTo('search', options), stop };
  const runs = wantsPairs(options)
    ? runsOfPairs(placeLists(graph, from, to, options), options, search)
    : runsOfRows(graph, { ...tableCall(graph, from, to, options), options: search, transient: true });
  const next = (): Promise<IteratorResult<Row[], void>> => runs.next();
  try {
    // Each run is a call of its own, so that a loop which is never finished cannot keep the graph from closing.
    for (let run; !(run = await graph.calls.run(options.signal, stop, next)).done;) {
      for (const row of run.value) {
        if (options.signal?.aborted) throw aborted();
        yield row;
      }
    }
  } finally {
    Atomics.store(stop, 0, 1);
  }
}

function tableCall(
  graph: GraphState,
  from: List | undefined,
  to: List | undefined,
  options: MatrixOptions,
): TableCall {
  const { service, sources, targets } = placeLists(graph, from, to === undefined ? [] : to, options);
  return {
    service,
    sources: sources.positions,
    targets: to === undefined ? undefined : targets.positions,
    options: searchOptionsOf(options),
    onProgress: options.onProgress,
  };
}

async function* runsOfRows(
  { ids }: GraphState,
  { service, ...request }: TableCall,
): AsyncGenerator<Float64Array[]> {
  const width = request.targets?.length ?? ids.vertexCount;
  if (width === 0) {
    yield request.sources.map(() => listedInJson(new Float64Array(0)));
    return;
  }
  const cut = request.transient ? 'slice' : 'subarray';
  for await (const piece of service.table(request)) {
    const cells = reinterpret(Float64Array, piece);
    yield Array.from({ length: cells.length / width }, (_, row) =>
      listedInJson(cells[cut](row * width, (row + 1) * width)),
    );
  }
}
