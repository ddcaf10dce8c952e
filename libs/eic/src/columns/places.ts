/** Where vertices lie, and which is nearest to a place. */
import { around, distance } from 'geokdbush';
import { PLACES_PER_LEAF } from '@eic/eicg';
import type { StoredColumn, StoredColumns } from '@eic/eicg';
import { cutAtDateLine, cutLine, edgeLine } from '@eic/geo';
import type { Point } from '@eic/geo';
import { badUsage, damaged, idAt, isSplit, option, pieceBetween, quote } from '@eic/graph';
import type { Position, VertexIds } from '@eic/graph';
import type { Feature, LineFeature } from '../public.js';
import { FAR_METERS, areDegrees, impossiblePlace, swappedPlace } from './degrees.js';

export interface Nearest {
  position: Position;
  /** Along a great circle. */
  meters: number;
}

export class Places {
  readonly isProjected: boolean;
  /** Shapes are in degrees, so they cannot be drawn among projected vertices. */
  readonly hasShapes: boolean;
  private readonly x: StoredColumn;
  private readonly y: StoredColumn;

  /** `purpose` is what needs them, for messages. Only a drawing can do with projected ones. */
  constructor(
    private readonly columns: StoredColumns,
    private readonly ids: VertexIds,
    purpose: string,
    { allowProjected = false } = {},
  ) {
    const { coordinates, edges } = columns.directory;
    if (!coordinates)
      throw badUsage(
        `${purpose} needs coordinates, and the graph has none`,
        `Convert it with ${option('nodes', 'FILE')}, a table with lat and lon, or name the vertices' own with ${option('keep')}.`,
      );
    [this.x, this.y] = [coordinates.x, coordinates.y].map((column) => columns.all[edges.length + column]);
    this.isProjected = coordinates.projected === true;
    this.hasShapes = columns.hasShapes && !this.isProjected;
    if (this.isProjected && !allowProjected)
      throw badUsage(
        `${purpose} needs degrees, and ${quote(this.x.name)} and ${quote(this.y.name)} are projected coordinates, or swapped`,
        'Turn them into longitude and latitude (EPSG:4326), and convert the graph anew.',
      );
  }

  /** Longitude and latitude, or undefined. */
  tryPointOf(position: Position): [number, number] | undefined {
    if (isSplit(this.ids.splits, position)) return this.tryLineOf(position, position)?.[0];
    const [x, y] = [this.x.cell(position), this.y.cell(position)];
    return Number.isNaN(x + y) ? undefined : [x > 180 && !this.isProjected ? x - 360 : x, y];
  }

  pointOf(position: Position): [number, number] {
    const point = this.tryPointOf(position);
    if (point) return point;
    throw badUsage(
      `the vertex ${quote(idAt(this.ids, position))} has no coordinates`,
      'Give it some in the table of vertices, and convert the graph anew.',
    );
  }

  get credit(): string | undefined {
    return this.columns.credit;
  }

  /** Along an edge, or its piece next to a place, in the direction of travel. Undefined if an end has no coordinates. */
  tryLineOf(from: Position, to: Position): Point[] | undefined {
    const { splits } = this.ids;
    if (isSplit(splits, Math.max(from, to))) {
      const piece = pieceBetween(splits, from, to);
      const line = this.tryLineOf(piece.tail, piece.head);
      return line && cutLine(line, piece.begin, piece.end);
    }
    const [start, end] = [this.tryPointOf(from), this.tryPointOf(to)];
    if (!start || !end) return undefined;
    return this.hasShapes ? edgeLine(this.columns, [from, to], [start, end]) : [start, end];
  }

  /** Through some vertices, of which each has an edge to the next. A line needs two points, even if it goes nowhere. */
  lineThrough(vertices: ArrayLike<Position>): Point[] {
    const line = [this.pointOf(vertices[0])];
    for (let hop = 1; hop < vertices.length; hop++) {
      const bent =
        this.hasShapes || this.ids.splits ? this.tryLineOf(vertices[hop - 1], vertices[hop]) : undefined;
      // Without a line, `pointOf` gives the refusal.
      if (bent) for (let at = 1; at < bent.length; at++) line.push(bent[at]);
      else line.push(this.pointOf(vertices[hop]));
    }
    return line.length > 1 ? line : [line[0], line[0]];
  }

  /** Programs may rely on a LineString from a graph without shapes, so only the others' lines are cut at the date line. */
  geometryOf(line: Point[]): Feature['geometry'] {
    const parts = this.hasShapes ? cutAtDateLine(line) : [line];
    const geometry: LineFeature['geometry'] =
      parts.length > 1
        ? { type: 'MultiLineString', coordinates: parts }
        : { type: 'LineString', coordinates: parts[0] };
    return geometry as Feature['geometry'];
  }

  /** Among the vertices that have an edge. It refuses degrees that are impossible or swapped. */
  nearest(lat: number, lon: number): Nearest {
    if (!areDegrees(lat, lon)) throw impossiblePlace(lat, lon);
    const found = this.nearestVertex(lat, lon);
    if (this.seemsSwapped(lat, lon, found.meters)) throw swappedPlace(lat, lon, found.meters);
    return found;
  }

  /** A place far from the graph, whose mirror image lies ten times nearer, was given the wrong way round. */
  seemsSwapped(lat: number, lon: number, meters: number): boolean {
    return (
      meters > FAR_METERS &&
      areDegrees(lon, lat) &&
      this.nearestVertex(lon, lat).meters < Math.min(FAR_METERS, meters / 10)
    );
  }

  nearestVertex(lat: number, lon: number): Nearest {
    const found = this.nearestAmong(lat, lon);
    if (!found) throw badUsage('no vertex has both an edge and coordinates');
    return found;
  }

  nearestAmong(lat: number, lon: number, isWanted?: (position: Position) => boolean): Nearest | undefined {
    const { placeVertices, placeCoordinates } = this.columns.sections;
    const index = {
      ids: placeVertices.view(),
      coords: placeCoordinates.view(),
      nodeSize: PLACES_PER_LEAF,
    };
    const position = around(index as Parameters<typeof around>[0], lon, lat, 1, undefined, isWanted).at(0);
    if (position === undefined) return undefined;
    const point = position >= 0 && position < this.ids.count && this.tryPointOf(position);
    if (!point) throw damaged('its spatial index differs from its coordinates');
    return { position, meters: 1000 * distance(lon, lat, ...point) };
  }
}

export { lengthInWords } from './degrees.js';
