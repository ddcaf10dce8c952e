export * from './memory.js';

export function allocateBuffer(byteLength: number): ArrayBuffer {
  return new ArrayBuffer(byteLength);
}
