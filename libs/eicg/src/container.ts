/**
 * The frame of an .eicg file, which docs/internals/file-format.md specifies: a header with a table of
 * sections, the sections, and a checksum for each block. What the sections mean is in sections.ts.
 */
import { EicError, damaged } from '@eic/graph';
import type { ArrayType } from '@eic/graph';

export const FORMAT_VERSION = 1;

/** As in PNG: the first byte is not text, and a transfer that changes line ends breaks the rest. */
const MAGIC = Uint8Array.from('\x89EICG\r\n\x1a', (character) => character.charCodeAt(0));
export const MAGIC_BYTES = MAGIC.length;

const HEADER = { version: 8, checksum: 12, fileBytes: 16, bodyBytes: 24, blockBytes: 32, sectionCount: 36 };
export const HEADER_BYTES = 64;
const ENTRY = { kind: 0, element: 4, flags: 6, offset: 8, byteLength: 16 };
const ENTRY_BYTES = 32;
const REQUIRED = 1;
const MAX_SECTIONS = 1024;
export const MAX_HEADER_BYTES = HEADER_BYTES + MAX_SECTIONS * ENTRY_BYTES;

const ALIGNMENT = 64;
export const BLOCK_BYTES = 1 << 16;
export const CHECKSUM_BYTES = 4;

/** By their number in the file. Counts are u64, which no typed array of numbers holds. */
const ELEMENTS = ['u8', 'u16', 'u32', 'f32', 'f64', 'i32', 'u64'] as const;
export type Element = (typeof ELEMENTS)[number];

export const ELEMENT_ARRAYS = {
  u8: Uint8Array,
  u16: Uint16Array,
  u32: Uint32Array,
  f32: Float32Array,
  f64: Float64Array,
  i32: Int32Array,
} satisfies Partial<Record<Element, ArrayType>>;

export interface Section {
  kind: number;
  /** Undefined if a later version added the type. */
  element: Element | undefined;
  /** A reader that does not know this kind must refuse the file. */
  required: boolean;
  offset: number;
  byteLength: number;
}

export interface Layout {
  sections: Section[];
  /** The header and the sections: what the block checksums cover. */
  bodyBytes: number;
  blockBytes: number;
  fileBytes: number;
}

export function newerFormat(reason: string): EicError {
  return new EicError('NEWER_FORMAT', reason, {
    hint: 'Upgrade eic, or convert the graph anew with this version.',
  });
}

export function looksLikeEicg(head: Uint8Array): boolean {
  return MAGIC.every((byte, at) => head[at] === byte);
}

export function checksumBlockCount({
  bodyBytes,
  blockBytes,
}: Pick<Layout, 'bodyBytes' | 'blockBytes'>): number {
  return Math.ceil(bodyBytes / blockBytes);
}

function aligned(offset: number): number {
  return Math.ceil(offset / ALIGNMENT) * ALIGNMENT;
}

function totalFileBytes(body: Pick<Layout, 'bodyBytes' | 'blockBytes'>): number {
  return body.bodyBytes + checksumBlockCount(body) * CHECKSUM_BYTES;
}

/** With `headerBlock`, the header has the first block to itself. */
export function layOut(contents: readonly Omit<Section, 'offset'>[], headerBlock = false): Layout {
  let end = headerBlock ? BLOCK_BYTES : aligned(HEADER_BYTES + contents.length * ENTRY_BYTES);
  const sections = contents.map(({ kind, element, required, byteLength }) => {
    const offset = end;
    end = aligned(offset + byteLength);
    return { kind, element, required, offset, byteLength };
  });
  const body = { bodyBytes: end, blockBytes: BLOCK_BYTES };
  return { sections, ...body, fileBytes: totalFileBytes(body) };
}

export type Crc32 = (bytes: Uint8Array) => number;

function fieldsOf(bytes: Uint8Array): DataView {
  return new DataView(bytes.buffer, bytes.byteOffset, bytes.length);
}

export function encodeHeader(layout: Layout, crc32: Crc32): Uint8Array {
  const bytes = new Uint8Array(HEADER_BYTES + layout.sections.length * ENTRY_BYTES);
  bytes.set(MAGIC);
  const header = fieldsOf(bytes);
  header.setUint32(HEADER.version, FORMAT_VERSION, true);
  header.setBigUint64(HEADER.fileBytes, BigInt(layout.fileBytes), true);
  header.setBigUint64(HEADER.bodyBytes, BigInt(layout.bodyBytes), true);
  header.setUint32(HEADER.blockBytes, layout.blockBytes, true);
  header.setUint32(HEADER.sectionCount, layout.sections.length, true);
  layout.sections.forEach((section, index) => {
    const entry = fieldsOf(bytes.subarray(HEADER_BYTES + index * ENTRY_BYTES));
    entry.setUint32(ENTRY.kind, section.kind, true);
    entry.setUint16(ENTRY.element, ELEMENTS.indexOf(section.element ?? 'u8'), true);
    entry.setUint16(ENTRY.flags, section.required ? REQUIRED : 0, true);
    entry.setBigUint64(ENTRY.offset, BigInt(section.offset), true);
    entry.setBigUint64(ENTRY.byteLength, BigInt(section.byteLength), true);
  });
  header.setUint32(HEADER.checksum, crc32(summedPartOf(bytes)), true);
  return bytes;
}

function summedPartOf(header: Uint8Array): Uint8Array {
  return header.subarray(HEADER.checksum + CHECKSUM_BYTES);
}

/** What a header says, before it is checked. */
export function declaredFileBytes(head: Uint8Array): number {
  return Number(fieldsOf(head).getBigUint64(HEADER.fileBytes, true));
}

/** `head` is the file's first MAX_HEADER_BYTES, or all of it. */
export function decodeHeader(head: Uint8Array, actualBytes: number, crc32: Crc32): Layout {
  const header = fieldsOf(head);
  if (head.length < HEADER_BYTES) throw damaged(`it ends after ${actualBytes} bytes, inside its header`);
  const version = header.getUint32(HEADER.version, true);
  if (version === 0) throw damaged('its format version is 0');
  if (version > FORMAT_VERSION) {
    throw newerFormat(`the file has format version ${version}, and this eic reads up to ${FORMAT_VERSION}`);
  }
  const headerBytes = HEADER_BYTES + header.getUint32(HEADER.sectionCount, true) * ENTRY_BYTES;
  if (headerBytes > head.length) throw damaged('its section table runs past its end');
  if (crc32(summedPartOf(head.subarray(0, headerBytes))) !== header.getUint32(HEADER.checksum, true)) {
    throw damaged('the checksum of its header is wrong');
  }

  const layout: Layout = {
    sections: [],
    bodyBytes: Number(header.getBigUint64(HEADER.bodyBytes, true)),
    blockBytes: header.getUint32(HEADER.blockBytes, true),
    fileBytes: declaredFileBytes(head),
  };
  if (layout.fileBytes !== actualBytes) {
    throw damaged(`it has ${actualBytes} bytes, and its header says ${layout.fileBytes}`);
  }
  if (layout.bodyBytes % ALIGNMENT !== 0 || totalFileBytes(layout) !== layout.fileBytes) {
    throw damaged('the sizes in its header do not add up');
  }
  for (let at = HEADER_BYTES, end = headerBytes; at < headerBytes; at += ENTRY_BYTES) {
    const section = decodeEntry(fieldsOf(head.subarray(at)));
    if (section.offset < end || section.offset % ALIGNMENT !== 0) throw damaged('a section is out of place');
    end = section.offset + section.byteLength;
    if (end > layout.bodyBytes) throw damaged('a section runs past its end');
    layout.sections.push(section);
  }
  return layout;
}

function decodeEntry(entry: DataView): Section {
  return {
    kind: entry.getUint32(ENTRY.kind, true),
    element: ELEMENTS.at(entry.getUint16(ENTRY.element, true)),
    required: (entry.getUint16(ENTRY.flags, true) & REQUIRED) !== 0,
    offset: Number(entry.getBigUint64(ENTRY.offset, true)),
    byteLength: Number(entry.getBigUint64(ENTRY.byteLength, true)),
  };
}
