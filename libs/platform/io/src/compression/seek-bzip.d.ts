/** The package has no types. These are the steps of its own `decode`, which cannot wait for input. */
declare module 'seek-bzip' {
  export default class Bunzip {
    constructor(
      input: { readByte(): number; read(into: Uint8Array, offset: number, length: number): number },
      output: { writeByte(byte: number): void },
    );
    readonly reader: { read(bits: number): number };
    readonly streamCRC: number;
    /** Reads a block. False at the mark that ends a stream. */
    _init_block(): boolean;
    /** Writes that block, and checks its CRC. */
    _read_bunzip(): void;
  }
}
