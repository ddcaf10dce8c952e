export * from './arguments.js';
export * from './exit.js';
export * from './figures.js';
export * from './options.js';
export * from './reporter.js';
export * from './input-options.js';
export * from './method-options.js';
