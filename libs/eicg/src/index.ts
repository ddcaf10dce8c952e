export { checkBytes, isChecked, rangesOfParts, trusted } from './blocks.js';
export type { ByteRange } from './blocks.js';
export type { BuiltAdjacency, BuiltCsr, BuiltGraph, BuiltLayer } from './built.js';
export { PLACES_PER_LEAF } from './columns/directory.js';
export type {
  BuiltColumns,
  ByteStream,
  ColumnDirectory,
  ColumnEntry,
  Coordinates,
} from './columns/directory.js';
export { ShapePacker, UNITS_PER_DEGREE, unpackShape } from './columns/shapes.js';
export type { PackedShapes } from './columns/shapes.js';
export { StoredColumns } from './columns/view.js';
export type { StoredColumn } from './columns/view.js';
export {
  FORMAT_VERSION,
  MAGIC_BYTES,
  MAX_HEADER_BYTES,
  decodeHeader,
  encodeHeader,
  declaredFileBytes,
  looksLikeEicg,
} from './container.js';
export { fingerprintOf, graphBytes, openBytes, readLayout } from './file.js';
export type { EicgFile, FileBytes } from './file.js';
export { viewDuplicates, viewOrigin } from './origin.js';
export type { Origin } from './origin.js';
export { checkAllButArcs, checkVertices } from './partial-check.js';
export { hierarchyFault } from './rules/hierarchy.js';
export { structureFault, structureRules } from './rules/structure.js';
export { SECTION_NAMES, sectionName } from './sections.js';
export { hasPartialHierarchy } from './view-hierarchy.js';
export { viewGraph } from './view.js';
export { GraphWriter } from './write.js';
export type { Layout } from './container.js';
