export * from './dijkstra.js';
export * from './verify.js';
export * from './heap.js';
