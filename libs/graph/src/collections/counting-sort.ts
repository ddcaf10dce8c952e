/**
 * A stable counting sort of `items` into `sorted`. The items are all the indexes of `keys`, in any order.
 * Returns where the items with each key end.
 */
export function sortByKey(
  items: Int32Array,
  keys: Int32Array,
  keyCount: number,
  sorted: Int32Array,
): Int32Array {
  const starts = new Int32Array(keyCount + 1);
  for (let item = 0; item < keys.length; item++) starts[keys[item] + 1]++;
  for (let key = 1; key < keyCount; key++) starts[key] += starts[key - 1];
  for (let index = 0; index < items.length; index++) sorted[starts[keys[items[index]]]++] = items[index];
  return starts.subarray(0, keyCount);
}
