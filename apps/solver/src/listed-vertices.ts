/** The vertices of a list, which only the graph can tell from a header or an index. */
import { EicError, counted, findIds, inFile, option, quote } from '@eic/core';
import type { Position, VertexIds } from '@eic/core';
import { unknownVertex } from '@eic/eic/internal';
import type { CommandOptions, IdList, Listing, Solver } from '@eic/eic/internal';

export type ListOptions = Pick<CommandOptions<'path'>, 'unknown' | 'onNotice'>;

interface Found extends Listing {
  /** -1 for an unknown id. */
  positions: Position[];
  knownShare: number;
}

/** `size` is the number of ids in an entry. A list whose every line names vertices is never taken for a table. */
export async function findListed(
  finder: Pick<Solver, 'graph'>,
  list: IdList,
  { unknown, onNotice }: ListOptions,
  size = 1,
): Promise<Position[]> {
  const { file } = list;
  const { ids: known } = finder.graph;
  const plain = list.plain && lookUp(known, list.plain);
  if (plain?.knownShare === 1) return plain.positions;
  const listing = await list
    .asTable((ids) => findIds(known, ids).map((position) => position >= 0))
    .catch((error: unknown) => {
      throw inFile(file, error);
    });
  const table = listing && lookUp(known, listing);
  // Where neither has a known id, the table's first one makes the better message.
  const found =
    table && (!plain || table.knownShare > plain.knownShare || plain.knownShare === 0) ? table : plain;
  if (!found)
    throw new EicError('BAD_INPUT', 'its rows do not all have two ids', {
      file,
      hint: 'Give one pair a line.',
    });
  const { ids, lines, notices, positions } = found;
  for (const notice of notices) onNotice?.(`in ${file}, ${notice}`);
  const first = positions.indexOf(-1);
  if (first < 0) return positions;

  const kept = positions.filter(
    (_, index) => !positions.slice(index - (index % size), index - (index % size) + size).includes(-1),
  );
  if (unknown === 'skip' && kept.length > 0) {
    const entries = counted((positions.length - kept.length) / size, size === 1 ? 'unknown id' : 'pair');
    onNotice?.(
      `in ${file}, ${entries}${size === 1 ? '' : ' with an unknown id'} left out, such as ${quote(ids[first])} on line ${lines[first]}`,
    );
    return kept;
  }
  const error = unknownVertex(known, ids[first], file);
  const skipping = kept.length > 0 ? ` ${option('unknown', 'skip')} leaves such ids out.` : '';
  throw error.at({ line: lines[first], hint: `${error.details.hint}${skipping}` });
}

/** Blanks around an id count only where the graph has an id with them. */
function lookUp(known: VertexIds, listing: Listing): Found {
  let { ids } = listing;
  let positions = findIds(known, ids);
  if (positions.includes(-1)) {
    ids = ids.map((id, index) => (positions[index] === -1 ? id.trim() : id));
    positions = findIds(known, ids);
  }
  const knownShare = positions.filter((position) => position >= 0).length / positions.length;
  return { ...listing, ids, positions, knownShare };
}
