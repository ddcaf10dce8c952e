/** The library's search from one or several sources. */
import { badUsage } from '@eic/graph';
import type { Position, ResultRows } from '@eic/graph';
import type { ShortestPaths, SolveOptions, VertexId } from '../public.js';
import { isPlace } from '../service/vertex-names.js';
import { listOfIds } from './arguments.js';
import { askWithBefore, rereadable } from './compare.js';
import type { Asked } from './compare.js';
import { treeExtras } from './extras.js';
import type { GraphState } from './graph-state.js';
import { placeIds } from './lists.js';
import { Paths } from './paths.js';
import { ofOneSearch, searchOptionsOf } from './searches.js';

export type Sources = VertexId | Iterable<VertexId>;

export function findTree(graph: GraphState, sources: Sources, options: SolveOptions): Promise<ShortestPaths> {
  const [from, targets] = [rereadable(sources, options), rereadable(options.targets, options)];
  return askWithBefore<SolveOptions, ShortestPaths>(graph, { ...options, targets }, (asked) =>
    treeOn(asked, from),
  );
}

function treeOn(
  { graph, options, numbers, before }: Asked<SolveOptions, ShortestPaths>,
  sources: Sources,
): Promise<ShortestPaths> {
  const { verify, reverse, onProgress } = options;
  const places = new Map<string, Position>();
  const place = (list: Sources): Position[] => {
    const names = listOfIds(list);
    const positions = placeIds(graph, names, options, numbers);
    names.forEach((name, index) => {
      if (isPlace(name))
        places.set(name, positions[index]).set(numbers.nameAt(positions[index]), positions[index]);
    });
    return positions;
  };
  const from = place(sources);
  const targets = options.targets === undefined ? undefined : place(options.targets);
  const service = graph.service.splitAt(numbers);
  const ids = graph.ids.withPlaces(service.splits, places);
  if (from.length === 0) throw badUsage('a search needs at least one source');
  const search = searchOptionsOf(options);
  return graph.calls.run(options.signal, search.stop, async () => {
    const extras = service.extras(options);
    onProgress?.(ofOneSearch(0));
    let found!: { rows: ResultRows; ms: number };
    for await (const result of service.trees([from], { targets, verify, ...search }))
      found = { rows: result.local ?? (await result.rows()), ms: result.stats.ms };
    onProgress?.(ofOneSearch(1));
    const [source] = from;
    const added = await treeExtras(extras, found.rows, { ids: ids.ids, source, ...options });
    return new Paths(ids, found.rows, { source, ms: found.ms, reverse, before: await before, ...added });
  });
}
