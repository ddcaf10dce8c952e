export * from './bands.js';
export * from './hops.js';
export * from './nlt.js';
