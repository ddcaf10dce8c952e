import type { Codec, Decoder } from './codec.js';
import type { Compression, OutputCompression } from './kinds.js';

/** Each codec is a bundle of its own, so a process that meets no compressed file does not pay for loading one. */
export function loadCodec(compression: OutputCompression): Promise<Codec> {
  return compression === 'gzip' ? import('./gzip.js') : import('./zstd.js');
}

export function loadDecoder(compression: Compression): Promise<Decoder> {
  if (compression === 'bzip2') return import('./bzip2.js');
  return compression === 'xz' ? import('./xz.js') : loadCodec(compression);
}
