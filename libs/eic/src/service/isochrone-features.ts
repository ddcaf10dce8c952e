/** A search as far as the last band, and what it reached as GeoJSON (RFC 7946). */
import { StreetMap, bandAreas, cutAtDateLine, isAtVertex, reachedStretches } from '@eic/geo';
import type { Place, Point, Reach, Stretch } from '@eic/geo';
import { degreeOf, idAt, incomingOf, sliceRows, throwIfStopped } from '@eic/graph';
import type { Graph, VertexIds } from '@eic/graph';
import { nextTurn } from '@eic/parallel';
import type { SearchStats } from '@eic/search';
import type { Places } from '../columns/places.js';
import type { BandFeature, StreetFeature } from '../public.js';
import type { Listed } from './listed.js';
import type { Service } from './service.js';

export interface IsochroneRequest {
  /** They rise. */
  limits: readonly number[];
  streets?: boolean;
  nearest?: boolean;
  reverse?: boolean;
  /** Setting its first element ends the work. */
  stop?: Int32Array;
}

export interface Origin {
  readonly name: string;
  readonly place: Place;
  readonly point: Point;
  /** How far it moved to the graph, if results are to say so. Otherwise NaN. */
  readonly metres: number;
}

export interface Isochrone {
  readonly origins: readonly Origin[];
  readonly stats: SearchStats;
  /** False if no street can be taken from any of the origins. */
  readonly leadsOn: boolean;
  /** In runs, which are made as they are asked for. They must be taken before the next isochrone is. */
  readonly features: AsyncIterable<(BandFeature | StreetFeature)[]>;
}

/** Reading a vertex's arcs with checks on the way takes about as long as checking those of so many vertices ahead. */
const CHECKED_READ_COST = 256;

export async function* streamIsochrones(
  { service, places }: { service: Service; places: Places },
  sources: Listed,
  request: IsochroneRequest,
): AsyncGenerator<Isochrone> {
  const { limits, nearest, reverse, stop } = request;
  const { solver } = service;
  const listed = sources.positions.map((position, row): Origin => {
    const place = service.placeAt(position);
    const name = sources.labels?.[row] ?? idAt(service.graph.ids, position);
    return {
      name,
      place,
      metres: sources.snapMetres?.[row] ?? NaN,
      point: place.point ?? places.pointOf(position),
    };
  });
  const groups = nearest ? [listed] : listed.map((origin) => [origin]);
  const starts = nearest ? [sources.positions] : sources.positions.map((position) => [position]);
  const map = new StreetMap(solver.columns, (position) => places.pointOf(position));
  let whole: Graph | undefined;
  let [done, reached] = [0, 0];
  for await (const result of service.trees(starts, { limit: limits.at(-1), reverse, stop })) {
    const { stats } = result;
    reached += stats.reached;
    if (reached * CHECKED_READ_COST > service.graph.csr.vertexCount) whole ??= await solver.wholeGraph();
    const graph = whole ?? service.graph;
    const origins = groups[done++];
    const all = result.local ?? (await result.rows());
    // Places inside edges have rows too, after those of the vertices.
    const rows = sliceRows(
      all,
      0,
      all.positions.findLastIndex((position) => position < graph.csr.vertexCount) + 1,
    );
    const reach = { sources: origins.map(({ place }) => place), rows, limits, reverse };
    const { name, metres } = origins[0];
    const naming = origins.length > 1 ? {} : { source: name, ...(metres >= 0 && { snap_metres: metres }) };
    const runs = inTurns(reachedStretches(graph, map, reach), stop);
    const features = request.streets
      ? streetFeatures(runs, { map, reach, naming }, graph.ids)
      : bandFeatures(runs, { map, reach, naming });
    const adjacency = reverse ? incomingOf(graph.csr) : graph.csr;
    const leadsOn = origins.some(
      ({ place }) => !isAtVertex(place) || degreeOf(adjacency, graph.vertexAt[place.from]) > 0,
    );
    yield { origins, stats, leadsOn, features };
  }
}

/** The event loop gets a turn after each. */
async function* inTurns<T>(parts: Iterable<T>, stop?: Int32Array): AsyncGenerator<T> {
  for (const part of parts) {
    yield part;
    await nextTurn();
    throwIfStopped(stop);
  }
}

interface Drawing {
  map: StreetMap;
  reach: Reach;
  naming: Omit<BandFeature['properties'], 'limit'>;
}

async function* bandFeatures(
  runs: AsyncIterable<Stretch[]>,
  { map, reach, naming }: Drawing,
): AsyncGenerator<BandFeature[]> {
  const stretches: Stretch[][] = [];
  for await (const run of runs) stretches.push(run);
  let band = 0;
  for await (const coordinates of inTurns(bandAreas(map, stretches.flat(), reach))) {
    if (!coordinates) continue;
    const properties = { ...naming, limit: reach.limits[band++] };
    yield [{ type: 'Feature', geometry: { type: 'MultiPolygon', coordinates }, properties }];
  }
}

async function* streetFeatures(
  runs: AsyncIterable<Stretch[]>,
  { map, reach: { limits }, naming }: Drawing,
  ids: VertexIds,
): AsyncGenerator<StreetFeature[]> {
  for await (const run of runs)
    yield run.map((stretch) => {
      const { from, to, band } = stretch;
      const parts = cutAtDateLine(map.lineOf(stretch));
      return {
        type: 'Feature',
        geometry:
          parts.length > 1
            ? { type: 'MultiLineString', coordinates: parts }
            : { type: 'LineString', coordinates: parts[0] },
        properties: { ...naming, limit: limits[band], from: idAt(ids, from), to: idAt(ids, to) },
      };
    });
}
