/** The usual names of an edge's parts, as columns or as JSON keys. */

export type Role = 'from' | 'to' | 'weight';

/** Names that go together. The earliest pair that is present wins. */
const END_NAMES = [
  ['source', 'target'],
  ['from', 'to'],
  ['src', 'dst'],
  ['src', 'dest'],
  ['src', 'tgt'],
  ['src', 'trg'],
  ['source', 'destination'],
  ['source', 'dest'],
  ['source', 'sink'],
  ['origin', 'destination'],
  ['origin', 'dest'],
  ['start', 'end'],
  ['u', 'v'],
  ['tail', 'head'],
  ['parent', 'child'],
  ['1', '2'],
  ['a', 'b'],
  ['i', 'j'],
];

/** The earliest wins. */
const WEIGHT_NAMES = [['weight'], ['cost'], ['length'], ['distance', 'dist'], ['value'], ['time'], ['w']];

/** Words that only say what kind of thing a column holds: `FromNodeId` is `from`, and `node1` is `1`. */
const FILLERS = new Set(['id', 'node', 'vertex', 'edge', 'key', 'name']);

/** Only so much of a name is searched for its role: the patterns below take time by the square of it. */
const TELLING_LENGTH = 256;

/** Drops case and decorations: `~from`, `:START_ID(City)`, `dist:int`, `Length (km)`. */
export function plainName(name: string): string {
  const words = name
    .slice(0, TELLING_LENGTH)
    .replace(/\(.*?\)|\[.*?\]/g, '')
    .replace(/(?<=[^\s:]):\s*(int|integer|long|short|byte|float|double|string|number)\s*$/i, '')
    .replace(/^.*:(?=(START|END)_ID)/, '')
    .replace(/(?<=[a-z])(?=[A-Z])|(?<=[A-Za-z]{2})(?=\d)/g, ' ')
    .toLowerCase()
    .replace(/(?<=from|to|source|target|start|end)(node)?(id)?$/, '')
    .split(/[^\p{L}\p{N}]+/u)
    .filter((word) => word !== '');
  const telling = words.filter((word) => !FILLERS.has(word));
  // A bare number is data, not the name of an end.
  return /^\d+$/.test(words.join('')) ? `#${words.join('')}` : telling.join(' ');
}

/** The indices of the two ends among these names, if a known pair is there. */
export function findEnds(names: readonly string[]): { from: number; to: number } | undefined {
  const plain = names.map(plainName);
  const pair = END_NAMES.find((ends) => ends.every((end) => plain.includes(end)));
  return pair && { from: plain.indexOf(pair[0]), to: plain.indexOf(pair[1]) };
}

/** The index of the weight among these names. A whole name beats a part of one, such as `travel_time`. */
export function findWeight(names: readonly string[]): number | undefined {
  const plain = names.map(plainName);
  const matchers = [
    (name: string, wanted: string): boolean => name === wanted || name === `${wanted}s`,
    (name: string, wanted: string): boolean => wanted.length > 1 && name.split(' ').includes(wanted),
  ];
  for (const matches of matchers) {
    for (const synonyms of WEIGHT_NAMES) {
      const index = plain.findIndex((name) => synonyms.some((wanted) => matches(name, wanted)));
      if (index >= 0) return index;
    }
  }
  return undefined;
}

/** The index of the name that a user gave: as written, else in any case, else without decorations. */
export function findNamed(names: readonly string[], wanted: string): number | undefined {
  const forms = [
    (name: string): string => name,
    (name: string): string => name.trim().toLowerCase(),
    plainName,
  ];
  const indices = forms.map((form) => (form(wanted) === '' ? -1 : names.map(form).indexOf(form(wanted))));
  return indices.find((index) => index >= 0);
}
