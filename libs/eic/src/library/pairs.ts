/** The library's tables with a row for each pair: the closest targets, those within reach, and sums. */
import type { FoundPairs } from '@eic/analysis';
import { badUsage } from '@eic/graph';
import { analysisRunner } from '@eic/runtime';
import type { SearchOptions } from '@eic/search';
import type { Annotations } from '../columns/annotations.js';
import type { PairOptions, SourceTargetPair } from '../public.js';
import type { Listed } from '../service/listed.js';
import { pairsWanted } from '../service/nearby.js';
import type { GraphState } from './graph-state.js';
import type { IdIndex } from './id-index.js';
import { placeLists } from './lists.js';
import type { List, Lists } from './lists.js';
import { searchOptionsOf } from './searches.js';

export function allPairs(
  graph: GraphState,
  from: List | undefined,
  to: List | undefined,
  options: PairOptions,
): Promise<SourceTargetPair[]> {
  const search = searchOptionsOf(options);
  const runs = runsOfPairs(placeLists(graph, from, to, options), options, search);
  const collect = async (): Promise<SourceTargetPair[]> => {
    const pairs: SourceTargetPair[] = [];
    for await (const run of runs) for (const pair of run.flat()) pairs.push(pair);
    return pairs;
  };
  return graph.calls.run(options.signal, search.stop, () => graph.analysisTurns.run(collect));
}

export async function* runsOfPairs(
  { service, ids, sources, targets }: Lists,
  options: PairOptions,
  search: SearchOptions,
): AsyncGenerator<SourceTargetPair[][]> {
  if (targets.positions.length === 0) throw badUsage('the list of targets is empty');
  const extras = service.extras(options);
  const { Proximity } = await import('../service/analyses.js');
  const proximity = await Proximity.plan(analysisRunner(service.solver), {
    sources: sources.positions,
    targets: targets.positions,
    options: service.withSplits(search),
    wanted: pairsWanted(options, extras),
    onProgress: options.onProgress,
  });
  const naming = { ...extras, ids, sources, targets, isRanked: options.closest !== undefined };
  for await (const run of proximity.runs()) yield pairsBySource(run, naming);
}

interface PairNaming {
  ids: IdIndex;
  sources: Listed;
  targets: Listed;
  isRanked: boolean;
  annotations?: Annotations;
}

/** A list for each source of the run. */
function pairsBySource(run: FoundPairs, naming: PairNaming): SourceTargetPair[][] {
  const { ids, sources, targets, isRanked, annotations } = naming;
  const { first, ends, rows, values, sums } = run;
  const nameOf = ({ labels, positions }: Listed, row: number): string =>
    labels?.[row] ?? ids.idAt(positions[row]);
  return Array.from(ends, (end, index) => {
    const source = nameOf(sources, first + index);
    const begin = index > 0 ? ends[index - 1] : 0;
    return Array.from({ length: end - begin }, (_, place): SourceTargetPair => {
      const at = begin + place;
      const columns = annotations?.headings.map(
        ({ name }, column) => [name, annotations.valueOf(column, sums[column][at])] as const,
      );
      return {
        source,
        ...(isRanked && { rank: place + 1 }),
        target: nameOf(targets, rows[at]),
        distance: values[at],
        ...(columns && { columns: Object.fromEntries(columns) }),
      };
    });
  });
}
