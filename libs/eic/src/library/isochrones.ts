/** The library's isochrones, as one collection of features. */
import { aborted, badUsage } from '@eic/graph';
import { attributionOf } from '../columns/features.js';
import type { IsochroneOptions, Isochrones } from '../public.js';
import { limitsOf, startIsochrones } from '../service/isochrones.js';
import type { GraphState } from './graph-state.js';
import { placeLists } from './lists.js';
import type { List } from './lists.js';
import { searchOptionsOf } from './searches.js';

export function findIsochrones<Each>(
  graph: GraphState,
  from: List,
  options: IsochroneOptions,
): Promise<Isochrones<Each>> {
  const { service, sources } = placeLists(graph, from, [], options);
  const { stop } = searchOptionsOf(options);
  return graph.calls.run(options.signal, stop, async () => {
    if (sources.positions.length === 0) throw badUsage('a search needs at least one source');
    const request = { ...options, limits: limitsOf(options), stop };
    const { places, count, results } = await startIsochrones(service, sources, request);
    const features: Each[] = [];
    let done = 0;
    for await (const isochrone of results) {
      for await (const run of isochrone.features) for (const feature of run) features.push(feature as Each);
      if (options.signal?.aborted) throw aborted();
      options.onProgress?.({ phase: 'search', unit: 'searches', done: ++done, total: count });
    }
    return { type: 'FeatureCollection', ...attributionOf(places), features };
  });
}
