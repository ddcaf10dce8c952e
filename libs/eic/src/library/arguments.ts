/** Checks of the library's ids and lists. */
import { badUsage, quote } from '@eic/graph';
import type { VertexId } from '../public.js';

export function shownValue(value: unknown): string {
  return quote(String(value));
}

export function textOfId(id: VertexId): string {
  if (typeof id === 'string') return id;
  if (typeof id === 'bigint' || (Number.isFinite(id) && Math.abs(id) <= Number.MAX_SAFE_INTEGER))
    return String(id);
  throw badUsage(`${shownValue(id)} is no vertex id`, 'Give a string, a bigint, or a number up to 2^53.');
}

/** A string is one id, though it is iterable. */
export function listOfIds(ids: VertexId | Iterable<VertexId>): string[] {
  return typeof ids === 'object' && ids !== null && Symbol.iterator in ids
    ? Array.from(ids, textOfId)
    : [textOfId(ids)];
}

export function listOfPairs(
  pairs: Iterable<readonly [VertexId, VertexId]>,
): (readonly [VertexId, VertexId])[] {
  if (typeof pairs !== 'object' || !(Symbol.iterator in Object(pairs)))
    throw badUsage('the pairs must be iterable');
  return Array.from(pairs, (pair, index) => {
    if (Array.isArray(pair) && pair.length === 2) return pair;
    throw badUsage(`pair ${index + 1} is not an array of two ids`);
  });
}
