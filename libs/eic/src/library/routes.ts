/** The library's routes between pairs. */
import { aborted, badUsage, option } from '@eic/graph';
import type { FoundRoute } from '@eic/runtime';
import type { ComparedRoute, Progress, Route, RouteOptions } from '../public.js';
import { refuseComparedRoutes } from '../service/comparison.js';
import { inPairs } from '../service/routes.js';
import type { Extras } from '../service/service.js';
import { askWithBefore } from './compare.js';
import type { Asked } from './compare.js';
import { routeExtras } from './extras.js';
import type { GraphState } from './graph-state.js';
import { listedInJson } from './listed-in-json.js';
import { placeIds } from './lists.js';
import { RouteNamer } from './route-namer.js';
import { searchOptionsOf } from './searches.js';
import { nowInLibraryWords } from './wording.js';

type Routes = (Route | undefined)[];

/** `ends` has the two ends of each route in turn. */
export function findRoutes(
  graph: GraphState,
  ends: readonly string[],
  options: RouteOptions,
  start?: Progress,
): Promise<Routes> {
  if (options.compare && !options.distancesOnly) nowInLibraryWords(refuseComparedRoutes);
  return askWithBefore<RouteOptions, Routes>(graph, options, (asked) => routesOn(asked, ends, start));
}

function routesOn(
  { graph, options, numbers, before }: Asked<RouteOptions, Routes>,
  ends: readonly string[],
  start?: Progress,
): Promise<Routes> {
  const { signal, onProgress, distancesOnly } = options;
  const pairs = inPairs(placeIds(graph, ends, options, numbers));
  const service = graph.service.splitAt(numbers);
  const search = searchOptionsOf(options);
  return graph.calls.run(signal, search.stop, async () => {
    if (options.geojson && distancesOnly)
      throw badUsage(`${option('geojson')} needs the vertices that ${option('distancesOnly')} leaves out`);
    const extras = service.extras(options);
    if (extras.annotations) search.distancesOnly = false;
    if (start) onProgress?.(start);
    const routes: Routes = [];
    const namer = new RouteNamer(graph.ids.withPlaces(service.splits).ids);
    for await (const run of service.routes(pairs, { options: search, onProgress })) {
      if (signal?.aborted) throw aborted();
      for (const found of run) routes.push(routeOf(found, namer, extras, options));
    }
    return before ? (await before).map((old, pair) => comparedRoute(routes[pair], old)) : routes;
  });
}

/** A pair without a path gets a result too, or what it has lost could not be told. */
function comparedRoute(route: Route | undefined, old: Route | undefined): ComparedRoute {
  return {
    ...(route ?? { distance: Infinity, vertices: [], distances: listedInJson(new Float64Array(0)) }),
    before: old?.distance ?? Infinity,
  };
}

function routeOf(
  found: FoundRoute,
  namer: RouteNamer,
  extras: Extras,
  { distancesOnly }: RouteOptions,
): Route | undefined {
  const { vertices, distances } = found.route;
  if (vertices.length === 0) return undefined;
  const ids = distancesOnly ? [] : namer.idsOf(vertices);
  return {
    distance: distances[distances.length - 1],
    vertices: ids,
    distances: listedInJson(distances.slice(0, ids.length)),
    ...routeExtras(extras, found, { ids: namer.ids, distancesOnly }),
  };
}
