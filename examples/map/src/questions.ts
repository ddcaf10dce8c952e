/** What the page asks eic: a route between two places, or the bands around one. */
import type { Route } from 'eic/browser';
import { linesOf } from './lines.js';
import type { Network } from './open.js';
import { Problem } from './problem.js';
import type { Ends } from './streets.js';
import { hasNumbers, roundDown } from './units.js';
import type { Degrees } from './view.js';

/** A stretch of a route that keeps one name. */
export interface Leg {
  readonly name: string;
  distance: number;
}

export interface FoundRoute {
  readonly distance: number;
  readonly metres?: number;
  readonly legs: Leg[];
  readonly lines: Degrees[][];
  readonly ms: number;
}

export interface FoundBands {
  /** Where the place meets the streets. */
  readonly origin: Degrees;
  /** By rising limit. */
  readonly bands: { limit: number; rings: Degrees[][] }[];
  readonly ms: number;
}

const BAND_COUNT = 4;
/** Half way round the Earth, in metres: a click goes to the nearest street, however far that is. */
const maxSnap = 20_100_000;

export function placeId([longitude, latitude]: Degrees): string {
  return `@${latitude.toFixed(6)},${longitude.toFixed(6)}`;
}

export async function findRoute(
  { graph }: Network,
  [from, to]: Degrees[],
  signal: AbortSignal,
): Promise<FoundRoute> {
  const names = graph
    .columns()
    .find(({ name, of }) => of === 'edge' && /^(street_?)?name$|^street$/i.test(name));
  const show = names && [`edge.${names.name}`];
  const sum = hasNumbers(graph, 'metres') ? ['metres'] : undefined;
  const start = performance.now();
  const route = await graph.path(placeId(from), placeId(to), { geojson: true, show, sum, maxSnap, signal });
  const ms = performance.now() - start;
  if (!route)
    throw new Problem(
      'No route leads from A to B.',
      'One of them may lie on an island, or behind a one-way street.',
    );
  const metres = route.columns?.metres?.at(-1);
  return {
    distance: route.distance,
    metres: typeof metres === 'number' ? metres : undefined,
    legs: names ? legsOf(route, names.name) : [],
    lines: linesOf(route.geojson.geometry),
    ms,
  };
}

/** A column has, at each vertex, the value of the edge that leads there. */
function legsOf({ columns, distances }: Route, column: string): Leg[] {
  const legs: Leg[] = [];
  for (let hop = 1; hop < distances.length; hop++) {
    const name = String(columns?.[column][hop] ?? 'Unnamed street');
    if (legs.at(-1)?.name !== name) legs.push({ name, distance: 0 });
    legs[legs.length - 1].distance += distances[hop] - distances[hop - 1];
  }
  return legs;
}

/** The last band reaches up to half of the streets of `inView`, so bands suit any unit and any zoom. */
export async function findBands(
  network: Network,
  place: Degrees,
  inView: Ends[],
  signal: AbortSignal,
): Promise<FoundBands> {
  const { graph, unit, sample } = network;
  const [source, options] = [placeId(place), { maxSnap, signal }];
  const reach =
    (await medianDistance(network, source, inView, signal)) ??
    (await medianDistance(network, source, sample, signal));
  if (reach === undefined)
    throw new Problem(
      'Little or nothing can be reached from A.',
      'It may lie on an island. Try another place.',
    );
  const width = roundDown(reach / BAND_COUNT, unit);
  const limits = Array.from({ length: BAND_COUNT }, (_, band) => +(width * (band + 1)).toPrecision(12));

  // A route that goes nowhere shows where the place was snapped to.
  const stay = await graph.path(source, source, { ...options, geojson: true });
  const start = performance.now();
  const { features } = await graph.isochrone(source, { ...options, bands: limits });
  return {
    ms: performance.now() - start,
    origin: stay?.geojson.geometry?.coordinates[0] ?? place,
    bands: features.map(({ properties: { limit }, geometry }) => ({
      limit,
      rings: geometry.coordinates.flat(),
    })),
  };
}

/** Among the streets that can be reached, if any. */
async function medianDistance(
  { graph }: Network,
  source: string,
  streets: Ends[],
  signal: AbortSignal,
): Promise<number | undefined> {
  if (streets.length === 0) return undefined;
  const [row] = await graph.matrix([source], streets.flat(), { maxSnap, signal });
  const reached = row.filter((distance) => distance > 0 && distance < Infinity).sort();
  return reached.at(reached.length >> 1);
}
