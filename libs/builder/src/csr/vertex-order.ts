/** Vertex order, in which results are written: as declared, else ascending if all ids are integers, else as first seen. */
import { allocate, decodeText, reinterpret, textKeyLength, textKeyStart } from '@eic/graph';
import type { VertexIds } from '@eic/graph';
import { MAX_TEXT_BYTES, tooMuchText } from './id-table.js';
import type { IdTable } from './id-table.js';
import { createRadixSorter } from './radix.js';
import type { SmallIds } from './small-ids.js';

export interface VertexOrder {
  ids: VertexIds;
  /** The provisional number of the id at each position; absent where the two are the same. */
  numberAt?: Int32Array;
  /** Above every provisional number, where some have no vertex. */
  numberLimit?: number;
}

export function orderVertices(table: IdTable, declared: Int32Array): VertexOrder {
  const numberAt = declared.length > 0 ? declaredOrder(table.count, declared) : ascendingOrder(table);
  if (table.textBytes > 0) return { ids: textIds(table, numberAt), numberAt };
  const keyAt = (position: number): number => table.keys[numberAt ? numberAt[position] : position];
  return { ids: integerIds(table.count, keyAt), numberAt };
}

export function orderSmallIds(small: SmallIds): VertexOrder {
  const numberAt = small.ascending();
  return {
    ids: integerIds(small.count, (position) => numberAt[position]),
    numberAt,
    numberLimit: small.limit,
  };
}

/** An id that is declared twice keeps its first place, and those never declared come last. */
function declaredOrder(count: number, declared: Int32Array): Int32Array {
  const numberAt = allocate(Int32Array, count);
  const placed = allocate(Uint8Array, count);
  for (let index = 0, position = 0; position < count; index++) {
    const number = index < declared.length ? declared[index] : index - declared.length;
    if (placed[number] === 0) numberAt[position++] = number;
    placed[number] = 1;
  }
  return numberAt;
}

function createIdFormatter(table: IdTable): (number: number) => string {
  return (number) => {
    const key = table.keys[number];
    if (key >= 0) return String(key);
    return decodeText(table.text.subarray(textKeyStart(key), textKeyStart(key) + textKeyLength(key)));
  };
}

/** Undefined unless every id is an integer, of any size and sign. */
function ascendingOrder(table: IdTable): Int32Array | undefined {
  const { count, keys } = table;
  const idOf = createIdFormatter(table);
  const isInteger = (number: number): boolean => keys[number] >= 0 || /^[+-]?\d+$/.test(idOf(number));
  for (let number = 0; number < count; number++) if (!isInteger(number)) return undefined;

  // Sort by the nearest float64, then settle what that cannot tell apart.
  const sorter = createRadixSorter(3, count);
  const value = new Float64Array(1);
  const valueWords = reinterpret(Int32Array, value);
  for (let number = 0; number < count; number++) {
    value[0] = keys[number] >= 0 ? keys[number] : Number(idOf(number)) + 0;
    // With these bits flipped, floats of either sign sort as unsigned integers.
    const negative = valueWords[1] >> 31;
    sorter.words[3 * number] = valueWords[0] ^ negative;
    sorter.words[3 * number + 1] = valueWords[1] ^ (negative | (1 << 31));
    sorter.words[3 * number + 2] = number;
  }
  const range = { first: 0, count };
  for (const word of [0, 1]) sorter.sortBy(range, { word, shift: 0, bits: 32 });

  const words = sorter.words.subarray(3 * range.first);
  const numberAt = allocate(Int32Array, count);
  const exactly = (first: number, second: number): number =>
    Math.sign(Number(BigInt(idOf(first)) - BigInt(idOf(second)))) || first - second;
  for (let start = 0, end = 0; start < count; start = end) {
    for (
      ;
      end < count && words[3 * end] === words[3 * start] && words[3 * end + 1] === words[3 * start + 1];
      end++
    ) {
      numberAt[end] = words[3 * end + 2];
    }
    if (end - start > 1) numberAt.subarray(start, end).sort(exactly);
  }
  return numberAt;
}

function integerIds(count: number, keyAt: (position: number) => number): VertexIds {
  const first = keyAt(0);
  let consecutive = 0;
  while (consecutive < count && keyAt(consecutive) === first + consecutive) consecutive++;
  if (consecutive === count) return { kind: 'range', count, first };
  const values = allocate(Float64Array, count);
  for (let position = 0; position < count; position++) values[position] = keyAt(position);
  return { kind: 'integer', count, values };
}

function textIds({ count, keys, text, textBytes }: IdTable, numberAt?: Int32Array): VertexIds {
  let total = textBytes;
  for (let number = 0; number < count; number++) if (keys[number] >= 0) total += String(keys[number]).length;
  if (total > MAX_TEXT_BYTES) throw tooMuchText();
  const offsets = allocate(Int32Array, count + 1);
  const bytes = allocate(Uint8Array, total);
  for (let position = 0, at = 0; position < count; position++) {
    const key = keys[numberAt ? numberAt[position] : position];
    if (key >= 0) for (const digit of String(key)) bytes[at++] = digit.charCodeAt(0);
    else
      for (let from = textKeyStart(key), end = from + textKeyLength(key); from < end;)
        bytes[at++] = text[from++];
    offsets[position + 1] = at;
  }
  return { kind: 'text', count, offsets, bytes };
}
