export * from './dijkstra.js';
export * from './verify.js';
export * from './stepping/relaxer.js';
export * from './stepping/stepping.js';
