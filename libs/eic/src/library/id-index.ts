/** Ids and their positions, in memory of their own so that they outlive the mapping. */
import { IdLookup, badUsage, idAt, withSplits } from '@eic/graph';
import type { Position, Splits, VertexIds } from '@eic/graph';
import { nextTurn } from '@eic/parallel';
import { unknownVertex } from '@eic/runtime';
import type { VertexId, Vertices } from '../public.js';
import { textOfId } from './arguments.js';

const IDS_PER_TURN = 1 << 15;

function copyOf(ids: VertexIds): VertexIds {
  if (ids.kind === 'text') return { ...ids, offsets: ids.offsets.slice(), bytes: ids.bytes.slice() };
  return ids.kind === 'integer' ? { ...ids, values: ids.values.slice() } : ids;
}

export class IdIndex implements Vertices {
  readonly vertexCount: number;

  private constructor(
    readonly ids: VertexIds,
    private readonly lookup = new IdLookup(ids),
    private readonly places?: ReadonlyMap<string, Position>,
  ) {
    this.vertexCount = ids.count;
  }

  static async of(ids: VertexIds): Promise<IdIndex> {
    const index = new IdIndex(copyOf(ids));
    for (let position = 0; ids.kind !== 'range' && position < ids.count; position++) {
      if (position % IDS_PER_TURN === 0) await nextTurn();
      index.lookup.add(position);
    }
    return index;
  }

  /** For one call's result. `places` has the position of each place, by the text that the call gave for it. */
  withPlaces(splits: Splits | undefined, places?: ReadonlyMap<string, Position>): IdIndex {
    return (splits ?? places?.size) ? new IdIndex(withSplits(this.ids, splits), this.lookup, places) : this;
  }

  idAt(index: number): string {
    const count = this.vertexCount + (this.ids.splits?.count ?? 0);
    if (Number.isInteger(index) && index >= 0 && index < count) return idAt(this.ids, index);
    throw badUsage(`${index} is no index of a vertex`);
  }

  indexOf(id: VertexId): number {
    const text = textOfId(id);
    return this.places?.get(text) ?? this.lookup.find(text);
  }

  /** Throws if the graph has no such vertex. */
  find(id: VertexId): number {
    const index = this.indexOf(id);
    if (index < 0) throw unknownVertex(this.ids, textOfId(id));
    return index;
  }
}
