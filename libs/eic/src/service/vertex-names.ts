/** From what a user calls a vertex to its place: by id, by a column, or as `@LAT,LON`. */
import type { StoredColumn, StoredColumns } from '@eic/eicg';
import { vertexPlace } from '@eic/geo';
import type { Place, Point, SnappedPlace } from '@eic/geo';
import { EicError, badUsage, counted, findIds, idAt, option, quote } from '@eic/graph';
import type { Observer, Position, VertexIds } from '@eic/graph';
import { unknownVertex } from '@eic/runtime';
import { PLAIN_NUMBER, chooseColumn } from '../columns/choose.js';
import { Places, lengthInWords } from '../columns/places.js';
import { noticeMovedPlaces } from './moved-places.js';
import { nearerEnds } from './place-numbers.js';
import { Snapping } from './snapping.js';
import type { SnapIndexes, SnapOptions } from './snapping.js';

const NUMBER = String.raw`\s*([-+]?(?:\d+\.?\d*|\.\d+)(?:[eE][-+]?\d+)?)\s*`;
const PLACE = new RegExp(`^@${NUMBER},${NUMBER}$`);
/** More places than this get one notice together. */
const MAX_PLACE_NOTICES = 4;
const MAX_CANDIDATES = 8;

export const isPlace = (name: string): boolean => PLACE.test(name);

function pointIn(name: string): Point | undefined {
  const match = PLACE.exec(name);
  return match ? [Number(match[2]), Number(match[1])] : undefined;
}

export interface NamingOptions extends SnapOptions {
  by?: string;
}

export interface NamedGraph {
  readonly ids: VertexIds;
  /** Undefined under MPI. */
  readonly columns?: StoredColumns;
  /** Undefined under MPI, too. */
  snapIndexes(): SnapIndexes | undefined;
  /** For messages. */
  readonly file?: string;
  /** Default: a pass over the ids. */
  findIds?(ids: readonly string[]): Position[];
}

export class VertexNames {
  private readonly by?: { columns: StoredColumns; column: StoredColumn };
  /** The vertices of each name that has any. */
  private readonly bearers = new Map<string, Position[]>();
  private ownSnapping?: Snapping;

  constructor(
    private readonly graph: NamedGraph,
    private readonly options: Pick<Observer, 'onNotice'> & NamingOptions,
  ) {
    const columns = options.by !== undefined && graph.columns;
    if (columns) this.by = { columns, column: chooseColumn(columns, 'by', options.by ?? '', 'vertex') };
  }

  /** It refuses a graph without coordinates. */
  get snapping(): Snapping {
    const indexes = this.graph.snapIndexes();
    if (!indexes) throw badUsage(`@LAT,LON does not work with ${option('mpi')}`, "Give the vertex's id.");
    return (this.ownSnapping ??= new Snapping(indexes, this.options));
  }

  /** Where the vertices lie, if the graph has that in degrees. */
  get degrees(): Places | undefined {
    const { columns, ids } = this.graph;
    const coordinates = columns?.directory.coordinates;
    return columns && coordinates && !coordinates.projected ? new Places(columns, ids, 'a list') : undefined;
  }

  /** Whether each would be taken for a vertex. It refuses nothing. */
  knows(names: readonly string[]): boolean[] {
    return this.bearersOf(names).map((found, index) => found.length > 0 || isPlace(names[index]));
  }

  /** Undefined for an unknown name, and for coordinates that have no place: `unknown` says why. An ambiguous name is refused. */
  locate(names: readonly string[], { quietly = false } = {}): (Place | undefined)[] {
    const snapped = new Map<string, SnappedPlace>();
    const places = this.bearersOf(names).map((found, index) => {
      const name = names[index];
      if (found.length > 1) throw this.ambiguous(name, found);
      if (found.length === 1) return vertexPlace(found[0]);
      const point = pointIn(name);
      const place = point && (snapped.get(name) ?? this.snapping.snap(...point));
      if (place) snapped.set(name, place);
      return place;
    });
    if (!quietly) this.notePlaces([...snapped]);
    this.noteSurprises([...snapped.values()]);
    return places;
  }

  /** The same, but it refuses the first name that has no place. */
  findPlaces(names: readonly string[]): Place[] {
    return this.locate(names).map((place, index) => {
      if (!place) throw this.unknown(names[index]);
      return place;
    });
  }

  /**
   * `points` has a longitude and a latitude for each. It tells nobody how far they moved. Where one has no place,
   * `snapping.refusal` says why.
   */
  locatePoints(points: ArrayLike<number>): (SnappedPlace | undefined)[] {
    const { snapping } = this;
    const places = Array.from({ length: points.length / 2 }, (_, at) =>
      snapping.snap(points[2 * at], points[2 * at + 1]),
    );
    this.noteSurprises(places);
    return places;
  }

  /** For questions that only vertices can answer: a point of an edge gives its nearer end. */
  find(names: readonly string[]): Position[] {
    return nearerEnds(this.findPlaces(names), this.options);
  }

  unknown(name: string): EicError {
    const { by, graph } = this;
    const point = pointIn(name);
    if (point) return this.snapping.refusal(...point);
    if (!by) {
      const error = unknownVertex(graph.ids, name, graph.file);
      return /^@[-+\d]|^-?\d+\.\d+, ?-?\d+\.\d+$/.test(name)
        ? error.at({ hint: 'A place is written @LAT,LON, as in @40.75,-73.99.' })
        : error;
    }
    const wanted = name.trim().toLowerCase();
    let near: string | undefined;
    for (let position = 0; position < graph.ids.count; position++) {
      const other = this.nameAt(position);
      if (
        other.toLowerCase() === wanted ||
        (near === undefined && wanted !== '' && other.toLowerCase().includes(wanted))
      )
        near = other;
    }
    return new EicError(
      'UNKNOWN_VERTEX',
      `the graph has no vertex whose ${quote(by.column.name)} is ${quote(name)}`,
      {
        file: graph.file,
        hint: near ? `Did you mean ${quote(near)}?` : `Without ${option('by')}, vertices go by their ids.`,
      },
    );
  }

  private bearersOf(names: readonly string[]): Position[][] {
    const { graph, by, bearers } = this;
    if (!by)
      return (graph.findIds?.(names) ?? findIds(graph.ids, names)).map((position) =>
        position < 0 ? [] : [position],
      );
    const keys = names.map((name) =>
      by.column.type === 'text' || !PLAIN_NUMBER.test(name) ? name : String(Number(name)),
    );
    const wanted = new Set(keys.filter((key) => key !== '' && !bearers.has(key)));
    for (let position = 0; position < graph.ids.count && wanted.size > 0; position++) {
      const name = this.nameAt(position);
      if (!wanted.has(name)) continue;
      if (!bearers.has(name)) bearers.set(name, []);
      bearers.get(name)?.push(position);
    }
    return keys.map((key) => bearers.get(key) ?? []);
  }

  private nameAt(position: Position): string {
    return String(this.by?.columns.valueOf(this.by.column, this.by.column.cell(position)) ?? '');
  }

  private ambiguous(name: string, candidates: readonly Position[]): EicError {
    const ids = candidates.slice(0, MAX_CANDIDATES).map((position) => quote(idAt(this.graph.ids, position)));
    return badUsage(
      `the name ${quote(name)} is ambiguous: ${candidates.length} vertices have it, with the ids ${ids.join(', ')}${candidates.length > ids.length ? ', …' : ''}`,
      `Give one of these ids, without ${option('by')}.`,
    );
  }

  /** Tells of places that landed on islands, and of those that the changes moved. */
  private noteSurprises(places: readonly (SnappedPlace | undefined)[]): void {
    const { onNotice } = this.options;
    if (!onNotice || places.length === 0) return;
    const notice = this.snapping.islandNotice(places);
    if (notice) onNotice(notice);
    const { before } = this.snapping;
    const earlier = before && places.map((place) => place?.asked && before.snap(...place.asked));
    if (earlier) noticeMovedPlaces(places, earlier, { onNotice });
  }

  private notePlaces(snapped: [string, SnappedPlace][]): void {
    const said = ([name, { from, to, metres }]: [string, SnappedPlace]): string => {
      const [start, end] = [from, to].map((position) => quote(idAt(this.graph.ids, position)));
      const what = from === to ? `vertex, ${start}` : `edge, between ${start} and ${end}`;
      return `${name} is ${lengthInWords(metres)} from the nearest ${what}`;
    };
    if (snapped.length <= MAX_PLACE_NOTICES)
      return snapped.forEach((entry) => this.options.onNotice?.(said(entry)));
    const farthest = snapped.reduce((most, entry) => (entry[1].metres > most[1].metres ? entry : most));
    this.options.onNotice?.(`of ${counted(snapped.length, 'place')}, the farthest, ${said(farthest)}`);
  }
}
