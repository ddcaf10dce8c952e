/** Choosing vertices, by id or at random. */
import { EicError, Random, damaged, degreeOf, findIds, idAt, quote } from '@eic/core';
import type { Graph, Position, VertexIds } from '@eic/core';

export function unknownVertex(ids: VertexIds, id: string, file?: string): EicError {
  return new EicError('UNKNOWN_VERTEX', `the graph has no vertex ${quote(id)}`, {
    file,
    hint: `Ids are the input's own; the first is ${quote(idAt(ids, 0))}.`,
  });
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
