/** The library's access: how much of a list of targets each source has within a limit. */
import { badUsage } from '@eic/graph';
import { analysisRunner } from '@eic/runtime';
import type { Access, AccessOptions } from '../public.js';
import { accessRows, measureAccess, requireLimit, totalsWanted } from '../service/nearby.js';
import { askWithBefore, rereadable } from './compare.js';
import type { Asked } from './compare.js';
import type { GraphState } from './graph-state.js';
import { placeLists } from './lists.js';
import type { List } from './lists.js';
import { listMeasured } from './measured.js';
import { searchOptionsOf } from './searches.js';

export function findAccess(graph: GraphState, to: List, options: AccessOptions): Promise<Access> {
  const [sources, targets] = [rereadable(options.sources, options), rereadable(to, options)];
  return askWithBefore<AccessOptions, Access>(graph, { ...options, sources }, (asked) =>
    accessOn(asked, targets),
  );
}

function accessOn(
  { graph, options, numbers, before }: Asked<AccessOptions, Access>,
  to: List,
): Promise<Access> {
  const { service, ids, sources, targets } = placeLists(graph, options.sources, to, options, numbers);
  const search = searchOptionsOf(options);
  return graph.calls.run(options.signal, search.stop, async () => {
    requireLimit(options);
    if (targets.positions.length === 0) throw badUsage('the list of targets is empty');
    const rows = accessRows(service, options);
    const request = {
      sources: sources.positions,
      targets: targets.positions,
      options: service.withSplits(search),
      wanted: totalsWanted(options, targets),
      onProgress: options.onProgress,
    };
    const { Proximity } = await import('../service/analyses.js');
    const result = await graph.analysisTurns.run(async () =>
      measureAccess({ sources, proximity: await Proximity.plan(analysisRunner(service.solver), request) }),
    );
    const { vertices, labels, measures } = result;
    const totals = before && Float64Array.from((await before).rows, ({ total }) => total);
    const entryAt = (row: number): Access['rows'][number] => ({
      source: labels?.[row] ?? ids.idAt(vertices[row]),
      total: measures[0].values[row],
      ...(totals && { before: totals[row] }),
    });
    // Only the rows of edges have lines for their features.
    return (await listMeasured({ ...result, before: totals }, rows, options, entryAt)) as Access;
  });
}
