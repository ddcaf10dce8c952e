export * from './build.js';
export * from './collector.js';
export { scatterJob } from './scatter.js';
export { sortJob } from './sort.js';
