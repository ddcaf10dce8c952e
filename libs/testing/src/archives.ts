/** Archives of given files, made without the libraries that read them. */
import { crc32, deflateRawSync } from 'node:zlib';

export type Files = Record<string, string | Uint8Array>;

/** Little-endian numbers, each after its size in bytes. */
function packed(...fields: (readonly [bytes: number, value: number])[]): Buffer {
  return Buffer.concat(
    fields.map(([bytes, value]) => {
      const field = Buffer.alloc(bytes);
      field.writeUIntLE(value, 0, Math.min(bytes, 4));
      return field;
    }),
  );
}

export function zipOf(files: Files): Buffer {
  const entries: Buffer[] = [];
  const directory: Buffer[] = [];
  let offset = 0;
  for (const [path, content] of Object.entries(files)) {
    const [name, plain] = [Buffer.from(path), Buffer.from(content)];
    const data = deflateRawSync(plain, { level: plain.length > 1 << 24 ? 9 : 1 });
    const facts = packed(
      [2, 20],
      [2, 0x800],
      [2, 8],
      [4, 0],
      [4, crc32(plain)],
      [4, data.length],
      [4, plain.length],
      [2, name.length],
      [2, 0],
    );
    const entry = Buffer.concat([packed([4, 0x04034b50]), facts, name, data]);
    directory.push(packed([4, 0x02014b50], [2, 20]), facts, packed([10, 0], [4, offset]), name);
    entries.push(entry);
    offset += entry.length;
  }
  const listing = Buffer.concat(directory);
  const end = packed(
    [4, 0x06054b50],
    [4, 0],
    [2, entries.length],
    [2, entries.length],
    [4, listing.length],
    [4, offset],
    [2, 0],
  );
  return Buffer.concat([...entries, listing, end]);
}

export function tarOf(files: Files): Buffer {
  const octal = (value: number, digits: number): string => `${value.toString(8).padStart(digits, '0')}\0`;
  const blocks = Object.entries(files).flatMap(([name, content]) => {
    const plain = Buffer.from(content);
    const header = Buffer.alloc(512);
    header.write(name);
    header.write(
      `${octal(0o644, 7)}${octal(0, 7)}${octal(0, 7)}${octal(plain.length, 11)}${octal(0, 11)}        0`,
      100,
    );
    header.write('ustar\x0000', 257);
    header.write(
      octal(
        header.reduce((sum, byte) => sum + byte),
        6,
      ),
      148,
    );
    return [header, Buffer.concat([plain], 512 * Math.ceil(plain.length / 512))];
  });
  return Buffer.concat([...blocks, Buffer.alloc(1024)]);
}
