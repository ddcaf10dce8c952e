import type { Codec } from './codec.js';
import type { Compression } from './kinds.js';

/** Each codec is a bundle of its own, so a process that meets no compressed file does not pay for loading one. */
export function loadCodec(compression: Compression): Promise<Codec> {
  return compression === 'gzip' ? import('./gzip.js') : import('./zstd.js');
}
