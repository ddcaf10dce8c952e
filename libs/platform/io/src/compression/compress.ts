import type { Output } from '../byte-writer.js';
import type { OutputCompression } from './kinds.js';
import { loadCodec } from './load-codec.js';

/** A long write is compressed in pieces, so that its result is never held whole. */
const PIECE_BYTES = 1 << 20;

export async function compressing(output: Output, compression: OutputCompression): Promise<Output> {
  const encoder = await (await loadCodec(compression)).createEncoder();
  return {
    async write(bytes) {
      for (let start = 0; start < bytes.length; start += PIECE_BYTES) {
        await output.write(await encoder.push(bytes.subarray(start, start + PIECE_BYTES)));
      }
    },
    async commit() {
      await output.write(await encoder.end());
      await output.commit();
    },
    discard: () => output.discard(),
  };
}
