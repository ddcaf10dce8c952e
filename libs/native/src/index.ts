export * from './libc.js';
export * from './memory.js';
export * from './mpi.js';
