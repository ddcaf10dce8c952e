export * from './files.js';
export * from './graphs.js';
export * from './oracle.js';
