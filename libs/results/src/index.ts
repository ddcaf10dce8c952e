export * from './edge-rows.js';
export * from './result-rows.js';
