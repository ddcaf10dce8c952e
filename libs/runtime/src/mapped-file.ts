import { fstatSync, openSync, readSync, statSync } from 'node:fs';
import { MAGIC_BYTES, MAX_HEADER_BYTES, looksLikeEicg, openBytes, readLayout } from '@eic/eicg';
import type { EicgFile, FileBytes, Layout } from '@eic/eicg';
import type { ArrayType, NumberArray } from '@eic/graph';
import { closeQuietly, mapFile, readScratch, viewOf } from '@eic/io';
import type { Input, Mapping, TemporaryFile } from '@eic/io';
import { crc32 } from '@eic/native';

/** A class, so that a copy that is sent to a worker leaves the methods behind. */
class MappedBytes implements FileBytes {
  constructor(private readonly mapping: Mapping) {}

  view<T extends NumberArray>(type: ArrayType<T>, offset: number, length: number): T {
    return viewOf(this.mapping, type, offset, length);
  }

  crc32(bytes: Uint8Array): number {
    return crc32(bytes);
  }
}

/** An open file. It can be sent to workers, which then share the one mapping. */
export interface MappedFile extends EicgFile {
  readonly mapping: Mapping;
}

/** Makes a file that another thread has sent readable on this one. */
export function received<File extends MappedFile>(file: File): File {
  return { ...file, bytes: new MappedBytes(file.mapping) };
}

export interface GraphFile extends MappedFile {
  /** For messages. */
  readonly name: string;
  /** The time that converting took: 0 for an `.eicg` file. */
  readonly preprocessMs: number;
}

/** Checks the header and maps the file. Its contents are not read, let alone checked. */
export function openEicg(file: TemporaryFile): MappedFile {
  const { size } = fstatSync(file.descriptor);
  const head = Buffer.alloc(Math.min(size, MAX_HEADER_BYTES));
  readScratch(file, 0, head);
  const layout = readLayout(head, size, crc32);
  return openMapping(mapFile(file, size), layout);
}

export function openMapping(mapping: Mapping, layout: Layout): MappedFile {
  return { ...openBytes(new MappedBytes(mapping), layout), mapping };
}

/** Undefined for a pipe or a compressed file, which cannot be mapped. */
export function mapInPlace({ file, compression, name }: Input): MappedFile | undefined {
  return file && !compression ? openEicg({ ...file, name }) : undefined;
}

export async function holdsEicg({ bytes }: Input): Promise<boolean> {
  return looksLikeEicg(await bytes.peek(MAGIC_BYTES));
}

/** Whether opening it takes no more than mapping it. A pipe is never read to find out. */
export function isPlainEicg(path: string): boolean {
  let descriptor: number | undefined;
  try {
    if (!statSync(path).isFile()) return false;
    const head = new Uint8Array(MAGIC_BYTES);
    readSync((descriptor = openSync(path, 'r')), head);
    return looksLikeEicg(head);
  } catch {
    // Opening it for real will name the cause.
    return false;
  } finally {
    if (descriptor !== undefined) closeQuietly(descriptor);
  }
}
