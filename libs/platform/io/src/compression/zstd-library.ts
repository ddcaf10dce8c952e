/**
 * Starts the zstd-codec package's builds of libzstd. Its own loader takes no settings, so it can neither keep them
 * off the console nor give them more memory. Every call makes an instance with a heap of its own.
 */
import { createRequire } from 'node:module';

export type OnBytes = (bytes: Uint8Array) => void;

/** Each call returns false if libzstd reports an error. */
interface ZstdStream {
  transform(bytes: Uint8Array, onBytes: OnBytes): boolean;
  flush(onBytes: OnBytes): boolean;
  end(onBytes: OnBytes): boolean;
}

export interface ZstdDecoder extends ZstdStream {
  begin(): boolean;
}

export interface ZstdLibrary {
  ZstdCompressStreamBinding: new () => ZstdStream & { begin(level: number): boolean };
  ZstdDecompressStreamBinding: new () => ZstdDecoder;
}

const MIB = 1 << 20;

export interface ZstdBuild {
  readonly file: string;
  readonly heapBytes: number;
  readonly maxWindowBytes: number;
}

/** WebAssembly, whose heap cannot be larger. It has room for every level up to 19. */
export const FAST_BUILD: ZstdBuild = {
  file: 'zstd-codec-binding-wasm.js',
  heapBytes: 16 * MIB,
  maxWindowBytes: 8 * MIB,
};

/**
 * Plain JavaScript: a quarter of the speed, but with any heap, of which only the part in use takes memory.
 * The fzstd package is no substitute: it decodes some matches from over 96 MiB back to the wrong bytes.
 */
export const ROOMY_BUILD: ZstdBuild = {
  file: 'zstd-codec-binding.js',
  heapBytes: 160 * MIB,
  maxWindowBytes: 128 * MIB,
};

export function startZstd({ file, heapBytes }: ZstdBuild): Promise<ZstdLibrary> {
  const start = createRequire(import.meta.url)(`zstd-codec/lib/${file}`) as (settings: object) => void;
  return new Promise((resolve, reject) => {
    const instance = {
      TOTAL_MEMORY: heapBytes,
      print: () => undefined,
      printErr: () => undefined,
      onAbort: (cause: unknown) => reject(new Error(`cannot start zstd: ${String(cause)}`)),
      onRuntimeInitialized() {
        // The instance has a `then` that yields itself, which a promise would follow for ever.
        const { ZstdCompressStreamBinding, ZstdDecompressStreamBinding } = instance as unknown as ZstdLibrary;
        resolve({ ZstdCompressStreamBinding, ZstdDecompressStreamBinding });
      },
    };
    start(instance);
  });
}
