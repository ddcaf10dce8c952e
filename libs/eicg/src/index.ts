export type { BuiltAdjacency, BuiltCsr, BuiltGraph, BuiltLayer } from './built.js';
export { checkChecksums, checksumJob, graphBytes } from './checksums.js';
export { PLACES_PER_LEAF } from './columns/directory.js';
export type {
  BuiltColumns,
  ByteStream,
  ColumnDirectory,
  ColumnEntry,
  Coordinates,
} from './columns/directory.js';
export { StoredColumns } from './columns/view.js';
export type { StoredColumn } from './columns/view.js';
export { FORMAT_VERSION, looksLikeEicg } from './container.js';
export { holdsEicg, isPlainEicg, mapInPlace, openEicg } from './open.js';
export type { EicgFile, GraphFile } from './open.js';
export { viewOrigin } from './origin.js';
export type { Origin } from './origin.js';
export { checkSections, checkVertices, fingerprintOf } from './partial-check.js';
export { checkStructure, structureJob } from './rules/structure.js';
export { SECTION_NAMES, sectionName } from './sections.js';
export { hasPartialHierarchy } from './view-hierarchy.js';
export { viewGraph } from './view.js';
export { GraphWriter } from './write.js';
export { TooManyReads, createReadGuard } from './checked-on-read.js';
export type { ReadGuard } from './checked-on-read.js';
export { UNREAD_BY_SWEEPS } from './sections.js';
