/** Seeded graphs of the shapes and weights that break shortest-path programs. */
import type { PlainGraph } from './oracle.js';

type Chance = () => number;
type Pair = [number, number];

export function seededChance(seed: number): Chance {
  let state = ((Math.imul(seed, 0x9e3779b1) >>> 1) % 2147483646) + 1;
  return () => (state = (state * 48271) % 2147483647) / 2147483647;
}

function pairs(count: number, pair: (index: number) => Pair): Pair[] {
  return Array.from({ length: count }, (_, index) => pair(index));
}

function skewed(size: number, chance: Chance): Pair[] {
  const pick = (): number => Math.floor(chance() ** 3 * size);
  return pairs(8 * size, () => [pick(), pick()]);
}

function chain(size: number): Pair[] {
  return pairs(size - 1, (index) => [index, index + 1]);
}

/** Vertex 0 is a hub wherever the shape has one. */
export const SHAPES = {
  skewed,
  uniform: (size, chance) =>
    pairs(10 * size, () => [Math.floor(chance() * size), Math.floor(chance() * size)]),
  grid(size, chance) {
    const width = Math.ceil(Math.sqrt(size));
    const all = pairs(2 * size, (index) => [index >> 1, (index >> 1) + (index % 2 ? width : 1)]);
    return all.filter(([, to]) => to < size && chance() < 0.75);
  },
  chain,
  ring: (size) => [...chain(size), [size - 1, 0]],
  star: (size) => pairs(size - 1, (index) => [0, index + 1]),
  'core with a tail': (size, chance) => [
    ...skewed(size >> 1, chance),
    ...chain(size).slice((size >> 1) - 1),
    [0, size >> 1],
  ],
  islands(size, chance) {
    const half = size >> 1;
    return [
      ...skewed(half, chance),
      ...skewed(half, chance).map(([from, to]): Pair => [from + half, to + half]),
    ];
  },
} satisfies Record<string, (size: number, chance: Chance) => Pair[]>;

export const WEIGHTS = {
  uniform: (chance) => chance(),
  integers: (chance) => 1 + Math.floor(chance() * 255),
  equal: () => 3,
  'often zero': (chance) => (chance() < 0.4 ? 0 : Math.floor(chance() * 5)),
  'all zero': () => 0,
  tenths: (chance) => Math.ceil(chance() * 30) / 10,
  'over 30 orders of magnitude': (chance) => 10 ** (30 * chance() - 15),
  'one huge outlier': (chance, index) => (index === 1 ? 4e15 : Math.ceil(chance() * 9)),
  'lost to rounding': (chance, index) => (index < 3 || chance() < 0.05 ? 1e17 : chance()),
} satisfies Record<string, (chance: Chance, index: number) => number>;

export type ShapeName = keyof typeof SHAPES;
export type WeightName = keyof typeof WEIGHTS;

export function makeGraph(shape: ShapeName, weights: WeightName, size: number, seed: number): PlainGraph {
  const chance = seededChance(seed);
  const edges = SHAPES[shape](size, chance).map(
    ([from, to], index) => [from, to, WEIGHTS[weights](chance, index)] as const,
  );
  return { vertices: size, edges };
}
