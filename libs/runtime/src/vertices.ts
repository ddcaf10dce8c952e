/** Choosing vertices, by id or at random. */
import { levenshtein } from './edit-distance.js';
import {
  EicError,
  Random,
  canonicalName,
  canonicalNumber,
  damaged,
  degreeOf,
  findIds,
  idAt,
  quote,
} from '@eic/graph';
import type { Graph, Position, VertexIds } from '@eic/graph';

/** Comparing more would hold up a server that is asked for unknown ids. */
const MAX_COMPARED = 200_000;
const LONGEST_COMPARED = 256;

export function unknownVertex(ids: VertexIds, id: string, file?: string): EicError {
  const near = nearestId(ids, id);
  return new EicError('UNKNOWN_VERTEX', `the graph has no vertex ${quote(id)}`, {
    file,
    hint: `${near === undefined ? '' : `Did you mean ${quote(near)}? `}Ids are the input's own; the first is ${quote(idAt(ids, 0))}.`,
  });
}

/** The same number in another spelling, or a name that differs by case, blanks, accents or a slip or two. */
function nearestId(ids: VertexIds, id: string): string | undefined {
  const number = canonicalNumber(id.trim());
  if (number !== undefined && findIds(ids, [number])[0] >= 0) return number;
  if (ids.kind !== 'text' || id.length > LONGEST_COMPARED) return undefined;
  const { distance } = levenshtein();
  const plain = (name: string): string =>
    (/^[!-~]*$/.test(name)
      ? name
      : canonicalName(name).normalize('NFD').replace(/\p{M}/gu, '')
    ).toLowerCase();
  const wanted = plain(id);
  let best = { id: undefined as string | undefined, slips: Math.min(3, Math.floor(wanted.length / 3)) + 1 };
  for (let position = 0; position < Math.min(ids.count, MAX_COMPARED) && best.slips > 0; position++) {
    const other = idAt(ids, position);
    if (number !== undefined && canonicalNumber(other) === number) return other;
    // A number that differs by a digit is another vertex, and no slip.
    if (number !== undefined || other.length > 2 * LONGEST_COMPARED) continue;
    const slips = distance(wanted, plain(other));
    if (slips < best.slips) best = { id: other, slips };
  }
  return best.id;
}

export function findVertices({ ids }: Graph, wanted: readonly string[], file: string): Position[] {
  const positions = findIds(ids, wanted);
  if (positions.includes(-1)) throw unknownVertex(ids, wanted[positions.indexOf(-1)], file);
  return positions;
}

/** Vertices that an arc leaves, all different as long as there are enough. */
export function randomSources(
  { csr, vertexAt }: Graph,
  count: number,
  seed: number,
  file: string,
): Position[] {
  const [minDegree, withMinDegree] = csr.degreeHistogram;
  const candidates = csr.vertexCount - (minDegree === 0 ? withMinDegree : 0);
  if (candidates === 0) throw new EicError('BAD_USAGE', 'no vertex has an edge', { file });
  const random = new Random(seed);
  const sources: Position[] = [];
  const used = new Set<Position>();
  for (let misses = 0; sources.length < count; misses++) {
    // No run of misses is this long by chance.
    if (misses > 64 * csr.vertexCount) throw damaged('its histogram of degrees is wrong').at({ file });
    if (used.size === candidates) used.clear();
    const position = random.below(csr.vertexCount);
    if (used.has(position) || degreeOf(csr, vertexAt[position]) === 0) continue;
    misses = 0;
    used.add(position);
    sources.push(position);
  }
  return sources;
}
