/** The kinds of section. A kind is a group in its high byte and a part of that group in its low byte. */

/**
 * The keys here and below are the format's section names, which `eic info` shows. `network` is the graph itself in CSR
 * form. A CSR graph takes a whole group, so that a file can hold more than one.
 */
export const GROUPS = {
  vertices: 0x100,
  network: 0x200,
  core: 0x300,
  hierarchy: 0x400,
  light: 0x500,
  reverse: 0x600,
} as const;

export const VERTEX_PARTS = {
  vertexAt: 1,
  positionOf: 2,
  firstId: 3,
  integerIds: 4,
  idOffsets: 5,
  idText: 6,
} as const;

export const ADJACENCY_PARTS = { counts: 1, shardStarts: 2, offsets: 5, targets: 6, weights: 7 } as const;
export const CSR_PARTS = { ...ADJACENCY_PARTS, quantiles: 3, degrees: 4 } as const;
export const LIGHT_PARTS = { ...ADJACENCY_PARTS, limit: 8 } as const;

/** `tiers` are the hierarchy's level blocks, and `climbs` its upward arcs. */
export const HIERARCHY_PARTS = { tiers: 1, climbs: 2 } as const;

const PARTS: Record<keyof typeof GROUPS, Record<string, number>> = {
  vertices: VERTEX_PARTS,
  network: CSR_PARTS,
  core: CSR_PARTS,
  light: LIGHT_PARTS,
  reverse: ADJACENCY_PARTS,
  hierarchy: HIERARCHY_PARTS,
};

const NAMES = new Map(
  Object.entries(PARTS).flatMap(([group, parts]) =>
    Object.entries(parts).map(([part, number]) => [
      GROUPS[group as keyof typeof GROUPS] + number,
      `${group}.${part}`,
    ]),
  ),
);

export const SECTION_NAMES = [...NAMES.values()];

export function isKnownSection(kind: number): boolean {
  return NAMES.has(kind);
}

export function sectionName(kind: number): string {
  return NAMES.get(kind) ?? `0x${kind.toString(16)}`;
}
