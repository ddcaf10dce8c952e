/** The places of one question. One inside an edge gets a position after those of the vertices, and its coordinates as a name. */
import { isAtVertex, nearerEnd, vertexPlace } from '@eic/geo';
import type { Place } from '@eic/geo';
import { counted, idAt, splitEdges } from '@eic/graph';
import type { Graph, Observer, Position, Splits } from '@eic/graph';

export class PlaceNumbers {
  /** Those that were given by their coordinates, in the order in which they came. */
  readonly snapped: Place[] = [];
  private readonly inside: Place[] = [];
  private readonly names: string[] = [];
  private readonly byName = new Map<string, Position>();

  constructor(private readonly graph: Graph) {}

  positionsOf(places: readonly Place[]): Position[] {
    for (const place of places) if (place.asked) this.snapped.push(place);
    return places.map((place) => (isAtVertex(place) ? place.from : this.add(place)));
  }

  placeAt(position: Position): Place {
    const { count } = this.graph.ids;
    return position < count ? vertexPlace(position) : this.inside[position - count];
  }

  nameAt(position: Position): string {
    const { ids } = this.graph;
    return position < ids.count ? idAt(ids, position) : this.names[position - ids.count];
  }

  /** Undefined if all places so far lie at vertices. */
  split(): Splits | undefined {
    return this.inside.length > 0 ? splitEdges(this.graph, this.inside, this.names) : undefined;
  }

  private add(place: Place): Position {
    const [lon, lat] = place.asked ?? place.point ?? [];
    const name = `@${lat},${lon}`;
    let position = this.byName.get(name);
    if (position === undefined) {
      this.byName.set(name, (position = this.graph.ids.count + this.inside.length));
      this.inside.push(place);
      this.names.push(name);
    }
    return position;
  }
}

/** For questions that only vertices can answer. */
export function nearerEnds(places: readonly Place[], { onNotice }: Pick<Observer, 'onNotice'>): Position[] {
  const moved = places.filter((place) => !isAtVertex(place)).length;
  if (moved > 0)
    onNotice?.(
      `this question is about vertices, so the nearer end of the edge stands in for ${counted(moved, 'place')}`,
    );
  return places.map(nearerEnd);
}
