export * from './capacity.js';
export * from './libc.js';
export * from './memory.js';
export * from './mpi.js';
