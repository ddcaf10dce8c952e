/** Gets any input into the state of a mapped `.eicg` file. */
import { openSync, readSync, statSync } from 'node:fs';
import { MAGIC_BYTES, looksLikeEicg, openEicg } from '@eic/eicg';
import type { EicgFile } from '@eic/eicg';
import { badInput } from '@eic/graph';
import { closeQuietly, descriptorWriter, isMapped, openTemporary, readInput } from '@eic/io';
import type { ByteWriter, Input } from '@eic/io';
import type { ConvertOptions } from '../convert/convert.js';
import { copyInput } from '../copy.js';

export interface GraphFile extends EicgFile {
  /** For messages. */
  readonly name: string;
  /** The time that converting took: 0 for an `.eicg` file. */
  readonly preprocessMs: number;
}

/** A pipe, a compressed file or another format goes through a temporary file that lasts as long as its mapping. */
export function openGraphFile(
  path: string,
  options: ConvertOptions & { eicgOnly?: boolean } = {},
): Promise<GraphFile> {
  return readInput(path, async (input) => {
    if (options.eicgOnly && !looksLikeEicg(await input.bytes.peek(MAGIC_BYTES)))
      throw badInput('it is not an .eicg file', { file: input.name });
    const file = await mapInput(input, options);
    if (!isMapped(file.mapping)) {
      options.onNotice?.('memory mapping is unavailable, so the graph was read into shared memory');
    }
    return { ...file, name: input.name };
  });
}

async function mapInput(input: Input, options: ConvertOptions): Promise<Omit<GraphFile, 'name'>> {
  const isEicg = looksLikeEicg(await input.bytes.peek(MAGIC_BYTES));
  if (isEicg && input.file && !input.compression)
    return { ...openEicg({ ...input.file, name: input.name }), preprocessMs: 0 };

  const start = performance.now();
  const file = await throughTemporary(options.tempDir, (writer) =>
    isEicg ? copyInput(input, writer, options) : convertTo(input, writer, options),
  );
  return { ...file, preprocessMs: isEicg ? 0 : performance.now() - start };
}

export async function throughTemporary(
  folder: string | undefined,
  write: (writer: ByteWriter) => Promise<unknown>,
): Promise<EicgFile> {
  const temporary = openTemporary(folder);
  try {
    await write(descriptorWriter(temporary.descriptor, temporary.name));
    return openEicg(temporary);
  } finally {
    closeQuietly(temporary.descriptor);
  }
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

async function convertTo(input: Input, writer: ByteWriter, options: ConvertOptions): Promise<void> {
  const { convertInput } = await import('../convert/convert.js');
  await convertInput(input, (produce) => produce(writer), options);
}
