export { SHORTAGE_HINT, availableCores, memoryCapacity, memoryLeft, roomUnder } from './capacity.js';
export { crc32 } from './crc32.js';
export { GuardedWorker } from './guarded-worker.js';
export { libc } from './libc.js';
export type { Libc } from './libc.js';
export { SHARED_ALLOCATOR, allocateBuffer, bufferOf } from './memory.js';
export { refuseUnfitPlatform } from './platform.js';
export { loadKernel, vectorKernel } from './vector-kernel.js';
