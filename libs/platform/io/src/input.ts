/** Bytes from a file or a pipe, read into the caller's buffers. */
import { fstatSync, open, openSync, statSync } from 'node:fs';
import { promisify } from 'node:util';
import { copyBytes } from '@eic/native';
import { refuseAsOutput } from './clashes.js';
import type { Compression } from './compression/kinds.js';
import { closeQuietly, readSome } from './descriptors.js';
import { attempt, attemptAsync } from './failures.js';
import { placeOf } from './places.js';

const CHUNK_BYTES = 1 << 18;

/** Reads some bytes into the buffer and gives their number: 0 at the end. */
type ReadSome = (into: Uint8Array) => Promise<number>;

/** A stream of bytes that can be looked at before it is read. */
export class ByteReader {
  private ahead: Uint8Array = new Uint8Array(0);
  private ended = false;

  constructor(private readonly source: ReadSome) {}

  static of(chunks: AsyncIterable<Uint8Array> | Iterable<Uint8Array>): ByteReader {
    const iterator = (async function* () {
      yield* chunks;
    })();
    let chunk: Uint8Array = new Uint8Array(0);
    return new ByteReader(async (into) => {
      while (chunk.length === 0) {
        const next = await iterator.next();
        if (next.done) return 0;
        chunk = next.value;
      }
      const count = Math.min(chunk.length, into.length);
      copyBytes(chunk.subarray(0, count), into);
      chunk = chunk.subarray(count);
      return count;
    });
  }

  /** Fills the buffer. Fewer bytes than it holds means that the stream has ended. */
  async read(into: Uint8Array): Promise<number> {
    let filled = Math.min(this.ahead.length, into.length);
    copyBytes(this.ahead.subarray(0, filled), into);
    this.ahead = this.ahead.subarray(filled);
    while (filled < into.length && !this.ended) {
      const count = await this.source(into.subarray(filled));
      this.ended = count === 0;
      filled += count;
    }
    return filled;
  }

  /** Up to `count` bytes that have not been read yet, and still are not. */
  async peek(count: number): Promise<Uint8Array> {
    if (this.ahead.length < count && !this.ended) {
      const buffer = new Uint8Array(count);
      this.ahead = buffer.subarray(0, await this.read(buffer));
    }
    return this.ahead.subarray(0, count);
  }

  /** Drops bytes that `peek` has shown. */
  skip(count: number): void {
    this.ahead = this.ahead.subarray(count);
  }

  /** Puts bytes back, to be read next. */
  unread(bytes: Uint8Array): void {
    this.ahead = Buffer.concat([bytes, this.ahead]);
  }

  /** The rest of the stream. Each chunk is valid until the next is asked for. */
  async *chunks(chunkBytes = CHUNK_BYTES): AsyncGenerator<Uint8Array> {
    const buffer = new Uint8Array(chunkBytes);
    for (let count; (count = await this.read(buffer)) > 0;) yield buffer.subarray(0, count);
  }
}

export interface Input {
  /** For messages. */
  readonly name: string;
  readonly bytes: ByteReader;
  /** What `bytes` were decompressed from, if anything. Such a file cannot be mapped. */
  readonly compression?: Compression;
  /** Present for a regular file, whose size as stored is known. */
  readonly file?: { readonly path: string; readonly descriptor: number; readonly size: number };
  /** Bytes taken from the file or pipe so far. */
  bytesRead(): number;
  close(): void;
}

/** Opens a path, or standard input for `-`, as it is stored. `readInput` decompresses. */
export function openInput(path: string): Input {
  if (path === '-') return standardInput();
  return attempt('open it', path, () => {
    const status = statSync(path);
    if (status.isFile()) return regularFile(path);
    const place = placeOf(path);
    if (place === 0) return standardInput();
    // A socket, which is what many programs hand their children for a pipe, cannot be opened by name.
    if (typeof place === 'number' && status.isSocket())
      return inputOf(
        path,
        (into) => readSome(place, into),
        () => undefined,
      );
    return pipeOrDevice(path);
  });
}

function standardInput(): Input {
  const name = 'standard input';
  refuseAsOutput({ name, descriptor: 0 });
  const stdin = ByteReader.of(process.stdin);
  return inputOf(
    name,
    (into) => stdin.read(into),
    () => process.stdin.destroy(),
  );
}

function regularFile(path: string): Input {
  const descriptor = openSync(path, 'r');
  refuseAsOutput({ name: path, descriptor });
  return fileInput(path, descriptor);
}

export function fileInput(path: string, descriptor: number): Input {
  const input = inputOf(
    path,
    (into) => readSome(descriptor, into),
    () => closeQuietly(descriptor),
  );
  return { ...input, file: { path, descriptor, size: fstatSync(descriptor).size } };
}

/** Opening a named pipe waits for its writer. On this thread, the wait would make the process deaf to signals. */
function pipeOrDevice(path: string): Input {
  let opened: Promise<number> | undefined;
  return inputOf(
    path,
    async (into) => readSome(await (opened ??= promisify(open)(path, 'r')), into),
    () => void opened?.then(closeQuietly, () => undefined),
  );
}

function inputOf(name: string, source: ReadSome, close: () => void): Input {
  let total = 0;
  const bytes = new ByteReader(async (into) => {
    const count = await attemptAsync('read it', name, () => source(into));
    total += count;
    return count;
  });
  return { name, bytes, bytesRead: () => total, close };
}
