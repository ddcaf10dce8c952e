export { upwardArcFault } from './check.js';
export { contract } from './contract.js';
export type { Contraction } from './contract.js';
export { UP_ARC_WORDS, UP_FIRST_HOP, UP_TARGET, UP_WEIGHT, levelBlocksOf } from './layout.js';
export type { Hierarchy, PreparedGraph } from './layout.js';
export { HierarchySearch } from './search.js';
