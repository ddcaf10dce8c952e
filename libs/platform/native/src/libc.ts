/** The few C library calls that Node lacks, through koffi. */
import { createRequire } from 'node:module';
import { getSystemErrorName } from 'node:util';
import type Koffi from 'koffi';
import { uninterrupted } from './guarded-worker.js';

const PROT_READ = 1;
const PROT_WRITE = 2;
const MAP_SHARED = 1;
const MADV_HUGEPAGE = 14;
const MADV_NOHUGEPAGE = 15;
const AT_FDCWD = -100;
const AT_SYMLINK_FOLLOW = 0x400;
/** There `off_t` has no one size, and a high address would read as negative. */
const NARROW_ARCHITECTURES = ['arm', 'ia32'];

export interface Libc {
  /** Maps a whole file, for every thread of the process. Undefined if the system declines. */
  map(descriptor: number, byteLength: number, writable?: boolean): bigint | undefined;
  unmap(address: bigint, byteLength: number): void;
  /** Memory at an address, as this thread's own buffer. Reading it after `unmap` crashes the process. */
  view(address: bigint, byteLength: number): ArrayBuffer;
  /** Links a file that was opened without a name. Throws as Node's own calls do. */
  nameFile(descriptor: number, path: string): void;
  /** Unlike `process.exit`, this does not wait for a thread that is blocked on a pipe. */
  exitAtOnce(exitCode: number): void;
  /** A hint only: the system may ignore it. */
  advise(memory: Uint8Array, hugePages: boolean): void;
}

let loaded: Libc | null | undefined;

/** Undefined on Windows and 32-bit systems, where koffi does not load, and with EIC_NATIVE=0. */
export function libc(): Libc | undefined {
  if (loaded === undefined) {
    try {
      const unfit = process.platform === 'win32' || NARROW_ARCHITECTURES.includes(process.arch);
      loaded = unfit || process.env.EIC_NATIVE === '0' ? null : guarded(uninterrupted(bind));
    } catch {
      loaded = null;
    }
  }
  return loaded ?? undefined;
}

/** Wraps every call, so that none can be forgotten. */
function guarded(calls: Libc): Libc {
  const entries = Object.entries(calls) as [string, (...values: unknown[]) => unknown][];
  return Object.fromEntries(
    entries.map(([name, call]) => [name, (...values: unknown[]) => uninterrupted(() => call(...values))]),
  ) as unknown as Libc;
}

function bind(): Libc {
  const koffi = createRequire(import.meta.url)('koffi') as typeof Koffi;
  const library = koffi.load(null);
  const mmap = library.func('intptr_t mmap(void *, size_t, int, int, int, long)');
  const munmap = library.func('int munmap(intptr_t, size_t)');
  const madvise = library.func('int madvise(intptr_t, size_t, int)');
  // `madvise` takes only the start of a page, and ARM and POWER systems may have pages of 16 or 64 KiB.
  const pageBytes = BigInt(library.func('int getpagesize()')() as number);
  return {
    map(descriptor: number, byteLength: number, writable = false): bigint | undefined {
      const protection = writable ? PROT_READ | PROT_WRITE : PROT_READ;
      const address = BigInt(
        mmap(null, byteLength, protection, MAP_SHARED, descriptor, 0) as number | bigint,
      );
      return address === -1n ? undefined : address;
    },
    unmap(address: bigint, byteLength: number): void {
      munmap(address, byteLength);
    },
    view(address: bigint, byteLength: number): ArrayBuffer {
      return koffi.view(address, byteLength);
    },
    nameFile(descriptor: number, path: string): void {
      const linkat = library.func('int linkat(int, const char *, int, const char *, int)');
      if (linkat(AT_FDCWD, `/proc/self/fd/${descriptor}`, AT_FDCWD, path, AT_SYMLINK_FOLLOW) === 0) return;
      const errno = -koffi.errno();
      const code = getSystemErrorName(errno);
      throw Object.assign(new Error(code), { code, errno });
    },
    exitAtOnce(exitCode: number): void {
      library.func('void _exit(int)')(exitCode);
    },
    advise(memory: Uint8Array, hugePages: boolean): void {
      if (process.platform !== 'linux') return;
      const address = koffi.address(memory);
      const intoPage = address % pageBytes;
      madvise(
        address - intoPage,
        memory.length + Number(intoPage),
        hugePages ? MADV_HUGEPAGE : MADV_NOHUGEPAGE,
      );
    },
  };
}
