/** Takes a graph out of an archive. A workbook and an `.npz` file are zip archives too, and stay whole. */
import { EicError, badInput, badUsage, option, quoteWhole } from '@eic/graph';
import {
  ARCHIVE_SIGNATURE_BYTES,
  ByteReader,
  archiveKindOf,
  chunksAt,
  listMembers,
  readMember,
  withStored,
} from '@eic/io';
import type { Input } from '@eic/io';
import { zippedFormatOf } from '../formats/zipped.js';
import type { Parts } from '../read-graph.js';
import { withoutDocuments } from './choose-member.js';
import type { ContainerOptions } from './choose-member.js';
import { describeParts } from './choose-parts.js';
import type { Entry } from './choose-parts.js';

const MAX_NESTING = 4;

/** `consume` gets the input itself if that is no archive. Without `consumeParts`, a graph in parts is refused. */
export async function unpackArchive<T>(
  input: Input,
  options: ContainerOptions,
  consume: (input: Input) => Promise<T>,
  consumeParts?: (parts: Parts) => Promise<T>,
  depth = 1,
): Promise<T> {
  const kind = archiveKindOf(await input.bytes.peek(ARCHIVE_SIGNATURE_BYTES));
  if (!kind) return consume(input);
  if (depth > MAX_NESTING)
    throw new EicError('LIMIT_EXCEEDED', `archives are nested more than ${MAX_NESTING} deep`, {
      hint: 'Unpack it yourself, and name the graph inside.',
    });
  return withStored(input, options.tempDir, async (stored) => {
    const members = await listMembers(kind, stored);
    if (members.length === 0) throw badInput('the archive holds no files');
    const format = kind === 'zip' && zippedFormatOf(members);
    if (format && options.member !== undefined)
      throw badUsage(`${option('member')} means nothing for a ${format} file`, 'Leave it out.');
    if (format) return consume({ ...input, stored, bytes: ByteReader.of(chunksAt(stored, 0, stored.size)) });
    const entries = members.map((member): Entry => ({
      name: member.name,
      size: member.size,
      open: (use) => readMember(input.name, members, member, use),
    }));
    const chosen = await options.choose('archive', entries, options);
    const inner = { ...options, member: undefined };
    if (chosen.length === 1) {
      options.onNotice?.(`reading ${quoteWhole(chosen[0].name)} from the ${kind} archive`);
      return chosen[0].open((member) => unpackArchive(member, inner, consume, consumeParts, depth + 1));
    }
    if (!consumeParts)
      throw badInput(`the archive holds ${chosen.length} tables`, { hint: 'Unpack the one that is meant.' });
    options.onNotice?.(describeParts(`${kind} archive`, chosen, withoutDocuments(entries)));
    return consumeParts(partsIn(input.name, chosen, inner, depth + 1));
  });
}

/** A part may be an archive itself, as a workbook is. */
export function partsIn(
  name: string,
  entries: readonly Entry[],
  options: ContainerOptions,
  depth = 1,
): Parts {
  return {
    name,
    size: entries.reduce((size, entry) => size + entry.size, 0),
    async forEach(visit) {
      for (const entry of entries)
        await entry.open((part) =>
          unpackArchive(part, options, visit, (parts) => parts.forEach(visit), depth),
        );
    },
  };
}
