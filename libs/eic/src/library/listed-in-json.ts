/** JSON would otherwise make an object of a typed array, with a key for each index. */
export function listedInJson(distances: Float64Array): Float64Array {
  return Object.defineProperty(distances, 'toJSON', AS_ARRAY);
}

const AS_ARRAY = {
  value(this: Float64Array): number[] {
    return Array.from(this);
  },
};
