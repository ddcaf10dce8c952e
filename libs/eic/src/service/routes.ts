/** Routes, from a command's options to a stream of results. */
import type { Place } from '@eic/geo';
import { badUsage, option } from '@eic/graph';
import type { Pair, Position } from '@eic/graph';
import { readList } from '@eic/readers';
import type { BatchRequest, FoundRoutes, WrittenRoutes } from '@eic/runtime';
import { ROUTE_FORMATS, formatAmong } from '@eic/writers';
import type { RouteFormat, RouteText } from '@eic/writers';
import { refuseUnfitFormat } from '../options/applicability.js';
import { optionsSentTo } from '../options/lookup.js';
import type { CommandOptions } from '../options/types.js';
import { RowChanges, refuseComparedRoutes, refuseIdleComparison, requireSamePlaces } from './comparison.js';
import { checkLabels, findListed } from './listed-vertices.js';
import { PlaceNumbers } from './place-numbers.js';
import type { Extras, Service } from './service.js';
import { NO_LIST, refuseSharedStandardInput } from './vertex-choice.js';
import { withService } from './with-service.js';

export type { FoundRoutes };

export type RouteOptions = CommandOptions<'path'> & { output: string; outputFormat: RouteFormat };

export interface Routes extends Extras {
  readonly service: Service;
  readonly options: RouteOptions;
  readonly pairs: readonly Pair[];
  /** Under `label`, one for each pair. */
  readonly labels?: readonly string[];
  /** Under `label`, two for each pair, if the list has places. */
  readonly snapMetres?: readonly number[];
  /** Runs of routes, in the order of their pairs. */
  readonly results: () => AsyncIterable<FoundRoutes>;
  /** The same as rows of text, without further columns. */
  readonly resultsAs: (text: RouteText) => AsyncIterable<WrittenRoutes>;
  /** Under `compare`: each pair's distance without the changes, and counts that grow with `results`. */
  readonly comparison?: { readonly before: readonly number[]; readonly counts: RowChanges };
}

/** `ends` names one route's two vertices, unless the options name a list of pairs. */
export async function findRoutes(
  path: string,
  ends: readonly string[],
  given: CommandOptions<'path'>,
  take: (routes: Routes) => Promise<void>,
): Promise<void> {
  if (ends.length !== (given.pairs === undefined ? 2 : 0))
    throw badUsage(`give either two vertices or ${option('pairs')}`, 'As in: eic path road.eicg 1 13');
  const { output = '-', outputFormat = formatAmong(ROUTE_FORMATS, output, given) } = given;
  const options = { ...given, output, outputFormat };
  refuseUnfitFormat('path', outputFormat, options);
  refuseIdleComparison(options);
  if (options.compare && !options.distancesOnly) refuseComparedRoutes();
  refuseSharedStandardInput(path, { pairs: options.pairs, nodes: options.nodes, changes: options.changes });
  const list = options.pairs === undefined ? undefined : await readList(options.pairs, 'pairs', options);
  if (options.unknown && !list) options.onNotice?.(NO_LIST);

  const geojson = outputFormat === 'geojson';
  const joinsVertices = geojson || (options.show ?? options.sum ?? options.report) !== undefined;
  const distancesOnly =
    !joinsVertices && (options.distancesOnly || (list !== undefined && outputFormat === 'dimacs'));
  const search = { ...optionsSentTo('search', options), distancesOnly };
  const question = { wants: 'routes', count: list?.count ?? 1, options: search } as const;
  await withService(path, { ...options, question, geojson, named: ends }, async (opened) => {
    const names = opened.names(options);
    const listed = list && (await findListed(names, list, options, 2));
    if (listed) checkLabels([listed], options);
    const numbers = new PlaceNumbers(opened.graph);
    const places = listed?.places ?? names.findPlaces(ends);
    const pairs = inPairs(numbers.positionsOf(places));
    const service = opened.splitAt(numbers);
    const extras = service.extras({ ...options, geojson });
    const request = { options: search, onProgress: list && options.onProgress };
    let comparison: Routes['comparison'];
    const unchanged = await opened.before();
    if (unchanged) {
      const oldNames = unchanged.names(options);
      const oldList = list && (await findListed(oldNames, list, { ...options, onNotice: undefined }, 2));
      const oldPlaces = oldList?.places ?? oldNames.findPlaces(ends);
      requireSamePlaces(places, oldPlaces);
      const before = await distancesBetween(unchanged, oldPlaces, request);
      comparison = { before, counts: new RowChanges('distance') };
    }
    await take({
      comparison,
      ...extras,
      service,
      options,
      pairs,
      labels: listed?.labels,
      snapMetres: listed?.snapMetres,
      results: () =>
        comparison ? counting(service.routes(pairs, request), comparison) : service.routes(pairs, request),
      resultsAs: (text) => service.routeText(pairs, { ...request, text }),
    });
  });
}

function lengthsOf({ ends, distances }: FoundRoutes): number[] {
  return Array.from(ends, (end, index) => (end > (ends[index - 1] ?? 0) ? distances[end - 1] : Infinity));
}

/** `places` has two for each pair. */
async function distancesBetween(
  service: Service,
  places: readonly Place[],
  request: BatchRequest,
): Promise<number[]> {
  const numbers = new PlaceNumbers(service.graph);
  const pairs = inPairs(numbers.positionsOf(places));
  const lengths: number[][] = [];
  for await (const run of service.splitAt(numbers).routes(pairs, request)) lengths.push(lengthsOf(run));
  return lengths.flat();
}

async function* counting(
  runs: AsyncIterable<FoundRoutes>,
  { before, counts }: NonNullable<Routes['comparison']>,
): AsyncGenerator<FoundRoutes> {
  let done = 0;
  for await (const run of runs) {
    counts.add(lengthsOf(run), before.slice(done, (done += run.pairs.length)));
    yield run;
  }
}

export function inPairs(ends: readonly Position[]): Pair[] {
  return Array.from({ length: ends.length / 2 }, (_, at) => [ends[2 * at], ends[2 * at + 1]]);
}
