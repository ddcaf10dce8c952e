export * from './failures.js';
export * from './input.js';
export * from './mapping.js';
export * from './output.js';
export * from './scratch.js';
export * from './temporary.js';
