export * from './destination.js';
export * from './edge-formats.js';
export * from './edge-rows.js';
export * from './gap-file.js';
export { countIds, findId, hasBlank, looksLikeFormula, upsetsEdgeList } from './id-traits.js';
export * from './ordered-arcs.js';
export * from './result-formats.js';
export * from './result-rows.js';
