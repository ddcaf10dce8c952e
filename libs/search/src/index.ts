export * from './engine.js';
export { PAPER_PARAMETERS, highDegree } from './heuristics.js';
export type { Parameters } from './heuristics.js';
export { allocateMarks } from './state.js';
export type { Marks } from './state.js';
export * from './hierarchy-engine.js';
export type { EngineOptions } from './lead.js';
export * from './ranks/rank-engine.js';
