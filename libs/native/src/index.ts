export * from './libc.js';
export * from './memory.js';
