/**
 * The area of each band: mark a grid along the reached parts of the streets, close the narrow gaps, and contour it. Unlike a
 * hull, that shows holes. All bands share one grid, and each has the marks of those before, so they nest.
 */
import type { Point } from '../edge-lines.js';
import { EARTH_METRES } from '../sphere.js';
import { BORDER, MAX_RADIUS, closeGaps } from './closing.js';
import { contour } from './contour.js';
import type { Box, Polygon, Raster } from './contour.js';
import { Grid, boxAround } from './grid.js';
import type { Cluster } from './grid.js';
import type { StreetMap, Stretch } from './street-map.js';
import type { Reach } from './stretches.js';

const METRES_PER_DEGREE = (EARTH_METRES * Math.PI) / 180;
/** From a source to the edge of the last band. The finer grid is for a first band that is much smaller. */
const CELLS_PER_REACH = { min: 100, max: 400 };
const CELLS_PER_FIRST_BAND = 24;
const MIN_CELL_METRES = 1;
const MIN_RADIUS = 6;
const SURVEYED_STRETCHES = 400;
const MAX_NODES = 2 ** 24;
const MARKS_PER_PAUSE = 8192;

/**
 * The polygons of each band, made as they are asked for. The sources lie in all, even where no street leads on. In
 * between it yields nothing now and then, so that a caller can pause.
 */
export function* bandAreas(
  map: StreetMap,
  stretches: readonly Stretch[],
  { sources: places, rows, limits }: Reach,
): Generator<Polygon[] | undefined, void> {
  const sources = places.map((place) => place.point ?? map.pointOf(place.from));
  const { squeeze, span, speed, streetLength } = survey(map, stretches, sources);
  const reach = Math.min(span / 2, speed * limits[limits.length - 1]);
  const fine = Math.max(reach / CELLS_PER_REACH.max, (speed * limits[0]) / CELLS_PER_FIRST_BAND);
  const finest = Math.max(MIN_CELL_METRES / METRES_PER_DEGREE, Math.min(reach / CELLS_PER_REACH.min, fine));
  for (let cell = finest; ; cell *= 2) {
    // Wide enough to fill a usual block between streets.
    const radius = Math.min(MAX_RADIUS, Math.max(MIN_RADIUS, Math.round(streetLength / cell)));
    const grid = new Grid([cell / squeeze, cell], 2 * (radius + BORDER));
    for (const source of sources) grid.markLine(source, 0);
    yield* withPauses(rows.distances.length, (row) => {
      const band = limits.findIndex((limit) => rows.distances[row] <= limit);
      if (band >= 0) grid.markLine(map.pointOf(rows.positions[row]), band);
    });
    yield* withPauses(stretches.length, (at) =>
      grid.markLine(map.courseOf(stretches[at]), stretches[at].band),
    );
    const clusters = grid.clusters();
    const fits = (cluster: Cluster): boolean => {
      const { west, east, south, north } = boxAround(cluster, Infinity, radius + BORDER) as Box;
      return (east - west) * (north - south) <= MAX_NODES;
    };
    if (clusters.every(fits)) return yield* outlines(grid, clusters, radius, limits.length);
  }
}

function* withPauses(count: number, mark: (index: number) => void): Generator<undefined> {
  for (let first = 0; first < count; first += MARKS_PER_PAUSE) {
    for (let index = first; index < Math.min(count, first + MARKS_PER_PAUSE); index++) mark(index);
    yield;
  }
}

interface Survey {
  /** A degree of longitude. This and the other lengths are in degrees of latitude. */
  squeeze: number;
  /** The longer side of the box around everything. */
  span: number;
  /** The mean length for a unit of weight. */
  speed: number;
  /** The mean length of a whole street. */
  streetLength: number;
}

/** It needs only the scale of things, so it takes a sample of the stretches, and each as straight. */
function survey(map: StreetMap, stretches: readonly Stretch[], sources: readonly Point[]): Survey {
  const [anchor, latitude] = sources[0];
  const squeeze = Math.max(0.01, Math.cos((latitude * Math.PI) / 180));
  const eastOf = (lon: number, from: number): number =>
    squeeze * (lon - from - 360 * Math.round((lon - from) / 360));
  const box = { west: 0, east: 0, south: latitude, north: latitude };
  const include = (point: Point): void => {
    box.west = Math.min(box.west, eastOf(point[0], anchor));
    box.east = Math.max(box.east, eastOf(point[0], anchor));
    box.south = Math.min(box.south, point[1]);
    box.north = Math.max(box.north, point[1]);
  };
  sources.forEach(include);
  const total = { length: 0, weight: 0, streets: 0 };
  for (let at = 0; at < stretches.length; at += Math.ceil(stretches.length / SURVEYED_STRETCHES)) {
    const { begin, end, weight } = stretches[at];
    const course = map.courseOf(stretches[at]);
    const [first, last] = [course.slice(0, 2), course.slice(-2)] as Point[];
    include(first);
    include(last);
    total.length += Math.hypot(eastOf(last[0], first[0]), last[1] - first[1]);
    total.weight += (end - begin) * weight;
    total.streets += end - begin;
  }
  return {
    squeeze,
    span: Math.max(box.east - box.west, box.north - box.south),
    speed: total.length > 0 ? total.length / total.weight : 0,
    streetLength: total.length > 0 ? total.length / total.streets : 0,
  };
}

function* outlines(
  grid: Grid,
  clusters: Cluster[],
  radius: number,
  count: number,
): Generator<Polygon[], void> {
  // Rounding moves a point by less than lies between the outlines of two bands, which is over 1 / (100 × count) of a cell.
  const unit = 10 ** Math.ceil(Math.log10((300 * count * grid.rows) / 180));
  const rounded = (degrees: number): number => Math.round(degrees * unit) / unit;
  for (let band = 0; band < count; band++) {
    // Most of the 9 nodes around lie in the area. A later band asks for a little less, so its outline never meets an earlier one.
    const level = 4.75 - (0.5 * band) / count;
    yield clusters.flatMap((cluster) => {
      const box = boxAround(cluster, band, radius + BORDER);
      if (!box) return [];
      const { west, south } = box;
      const earth = { west: -west, east: grid.columns - west, south: -south, north: grid.rows - south };
      const inDegrees = (point: Point): Point => {
        const degrees = grid.degreesOf(west + point[0], south + point[1]);
        return [rounded(degrees[0]), rounded(degrees[1])];
      };
      return contour(closeGaps(marksOf(cluster, band, box), radius), level, earth).map((polygon) =>
        polygon.map((ring) => ring.map(inDegrees)),
      );
    });
  }
}

function marksOf({ tiles }: Cluster, band: number, { west, east, south, north }: Box): Raster {
  const [width, height] = [east - west + 1, north - south + 1];
  const values = new Uint8Array(width * height);
  tiles.forEach((tile) => {
    for (let at = 0; at < tile.length; at += 3)
      if (tile[at + 2] <= band) values[(tile[at + 1] - south) * width + tile[at] - west] = 1;
  });
  return { width, height, values };
}
