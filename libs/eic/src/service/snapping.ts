/** From coordinates to places on a graph, as the options `snap` and `maxSnap` ask, and why some have none. */
import { StoredColumns, viewGraph } from '@eic/eicg';
import type { EicgFile } from '@eic/eicg';
import { Islands, StreetIndex, vertexPlace } from '@eic/geo';
import type { SnapMode, SnappedPlace } from '@eic/geo';
import { EicError, badUsage, counted, idAt, option, quote } from '@eic/graph';
import type { Graph } from '@eic/graph';
import { Places, lengthInWords } from '../columns/places.js';
import { FAR_METERS, areDegrees, impossiblePlace, swappedPlace } from '../columns/degrees.js';

const DEFAULT_MAX_METRES = 2000;

export interface SnapOptions {
  snap?: SnapMode;
  maxSnap?: number;
}

/** What snapping reads or builds of a graph. It is the same for all options, and each part waits until it is needed. */
export class SnapIndexes {
  readonly places: Places;
  readonly islands: Islands;
  /** Those of the graph without its changes, if that is at hand. */
  readonly before?: SnapIndexes;
  private ownStreets?: StreetIndex;

  /** It refuses a graph without degrees. */
  constructor(
    readonly graph: Graph,
    private readonly columns: StoredColumns,
    original?: EicgFile,
  ) {
    this.places = new Places(columns, graph.ids, '@LAT,LON');
    this.islands = new Islands(graph, columns);
    if (original) this.before = new SnapIndexes(viewGraph(original), new StoredColumns(original));
  }

  get streets(): StreetIndex {
    this.ownStreets ??= new StreetIndex(this.graph, this.columns, (from, to) =>
      this.places.tryLineOf(from, to),
    );
    if (this.ownStreets.streetCount === 0) throw nothingToSnapTo('edge');
    return this.ownStreets;
  }
}

export class Snapping {
  readonly mode: SnapMode;
  /** The same on the graph without its changes. */
  readonly before?: Snapping;
  private readonly maxMetres: number;

  constructor(
    private readonly indexes: SnapIndexes,
    { snap, maxSnap }: SnapOptions,
  ) {
    this.mode = snap ?? (indexes.places.hasShapes ? 'edge' : 'vertex');
    this.maxMetres = maxSnap ?? (this.mode === 'vertex' ? Infinity : DEFAULT_MAX_METRES);
    this.before = indexes.before && new Snapping(indexes.before, { snap, maxSnap });
  }

  /** Undefined for degrees that are missing, impossible or swapped, or too far from the graph. */
  snap(lon: number, lat: number): SnappedPlace | undefined {
    const place = this.within(lon, lat, this.maxMetres);
    if (!place || this.indexes.places.seemsSwapped(lat, lon, place.metres)) return undefined;
    return { asked: [lon, lat], ...place };
  }

  /** Why `snap` gave nothing. */
  refusal(lon: number, lat: number): EicError {
    if (!areDegrees(lat, lon)) return impossiblePlace(lat, lon);
    const { mode, maxMetres, indexes } = this;
    const nearest = indexes.places.nearestVertex(lat, lon);
    // From far away, any vertex tells the distance well enough.
    const { metres } = this.within(lon, lat, FAR_METERS) ?? { metres: nearest.meters };
    const fitsSwapped = metres > maxMetres && this.within(lat, lon, maxMetres) !== undefined;
    if (fitsSwapped || indexes.places.seemsSwapped(lat, lon, metres)) return swappedPlace(lat, lon, metres);
    const isByIsland = nearest.meters <= maxMetres && indexes.islands.sizeAt(nearest.position) > 0;
    const limit = `${option('maxSnap')} allows ${lengthInWords(maxMetres)}`;
    const earlier = this.before?.snap(lon, lat);
    if (earlier)
      return new EicError(
        'UNKNOWN_VERTEX',
        `@${lat},${lon} lay ${lengthInWords(earlier.metres)} from the graph, but the changes leave it no street nearby, and ${limit}`,
        { hint: 'Raise that limit, or leave the place out.' },
      );
    if (isByIsland && mode !== 'vertex')
      return new EicError(
        'UNKNOWN_VERTEX',
        `@${lat},${lon} lies near nothing but an island of the graph, and ${limit}`,
        {
          hint: `Raise that to reach the rest, or use ${option('snap', 'vertex')} to stay on the island.`,
        },
      );
    return new EicError(
      'UNKNOWN_VERTEX',
      `@${lat},${lon} lies ${lengthInWords(metres)} from the graph, and ${limit}`,
      {
        hint: 'Correct the place, or raise that limit.',
      },
    );
  }

  /** A notice, if some of these landed on islands, as only the nearest of all vertices can. */
  islandNotice(places: readonly (SnappedPlace | undefined)[]): string | undefined {
    if (this.mode !== 'vertex') return undefined;
    const { islands, graph } = this.indexes;
    const stranded = places.filter((place) => place && islands.likelySizeAt(place.from) > 0);
    const first = stranded.at(0);
    if (!first) return undefined;
    const size = islands.sizeAt(first.from);
    const vertex = `${quote(idAt(graph.ids, first.from))}, on an island of ${size} ${size === 1 ? 'vertex' : 'vertices'}`;
    const what =
      stranded.length === 1
        ? `a place landed at ${vertex}`
        : `${counted(stranded.length, 'place')} landed on islands, the first at ${vertex}`;
    return `${what}, which lacks a way to or from the rest of the graph: ${option('snap', 'connected')} passes over islands`;
  }

  private within(lon: number, lat: number, maxMetres: number): SnappedPlace | undefined {
    if (!areDegrees(lat, lon)) return undefined;
    if (this.mode === 'edge') return this.indexes.streets.snap(lon, lat, maxMetres);
    const { places, islands } = this.indexes;
    const found =
      this.mode === 'vertex'
        ? places.nearestVertex(lat, lon)
        : places.nearestAmong(lat, lon, (position) => islands.sizeAt(position) === 0);
    if (!found) throw nothingToSnapTo('vertex');
    const { position, meters } = found;
    return meters <= maxMetres
      ? { point: places.pointOf(position), metres: meters, ...vertexPlace(position) }
      : undefined;
  }
}

function nothingToSnapTo(what: string): EicError {
  return badUsage(
    `no ${what} has coordinates, except on islands of the graph`,
    `Use ${option('snap', 'vertex')}, or give more vertices coordinates.`,
  );
}
