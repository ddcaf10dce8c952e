export { checkChecksums, checksumJob } from './checksums.js';
export { FORMAT_VERSION, MAGIC_BYTES, looksLikeEicg } from './container.js';
export * from './open.js';
export { SECTION_NAMES, sectionName } from './sections.js';
export { viewGraph } from './view.js';
export * from './write.js';
export * from './partial-check.js';
export * from './rules/structure.js';
