/** What files, pipes, terminals and compressors all offer to a producer of bytes. */

export interface ByteWriter {
  /** Resolves when the bytes are taken and their buffer is free again: awaiting it is the back-pressure. */
  write(bytes: Uint8Array): Promise<void>;
  /** Only for a file of our own: another writer, which starts at this byte and leaves this one where it is. */
  readonly from?: (position: number) => ByteWriter;
}

export interface Output extends ByteWriter {
  commit(): Promise<void>;
  /** Leaves no trace, unless committed. */
  discard(): void;
}
