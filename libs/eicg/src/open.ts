import { fstatSync } from 'node:fs';
import { EicError } from '@eic/graph';
import { mapFile, readScratch } from '@eic/io';
import type { Mapping, TemporaryFile } from '@eic/io';
import { MOST_HEADER_BYTES, decodeHeader, looksLikeEicg, newerFormat } from './container.js';
import type { Layout } from './container.js';
import { isKnownSection, sectionName } from './sections.js';

/** An open file. It can be sent to workers, which then share the one mapping. */
export interface EicgFile {
  readonly mapping: Mapping;
  readonly layout: Layout;
}

/** Checks the header and maps the file. Its contents are not read, let alone checked. */
export function openEicg(file: TemporaryFile): EicgFile {
  const { size } = fstatSync(file.descriptor);
  const head = Buffer.alloc(Math.min(size, MOST_HEADER_BYTES));
  readScratch(file, 0, head);
  if (!looksLikeEicg(head)) throw new EicError('BAD_INPUT', 'it is not an .eicg file');
  const layout = decodeHeader(head, size);
  const unknown = layout.sections.find(({ kind, required }) => required && !isKnownSection(kind));
  if (unknown)
    throw newerFormat(`the file needs section ${sectionName(unknown.kind)}, which this eic does not know`);
  return { mapping: mapFile(file, size), layout };
}
