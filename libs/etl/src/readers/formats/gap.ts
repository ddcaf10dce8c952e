/**
 * GAPBS's `.sg` and `.wsg`: a directed byte, int64 arcs and vertices, n + 1 int64 offsets, then an int32 target for
 * each arc, followed in `.wsg` by an int32 weight. A directed file then holds its inverse graph in the same form.
 */
import { scramble } from '@eic/core';
import type { EdgeBatch } from '@eic/core';
import type { ByteReader } from '@eic/io';
import type { Format, Reading } from '../format.js';
import { readArcs, readOffsets } from '../gap/adjacency.js';
import { GAP_HEADER_BYTES, badGapFile, fileBytes, parseHeader, startsLikeGap } from '../gap/header.js';
import type { GapHeader } from '../gap/header.js';
import { weightedByName, withWeighting } from '../gap/weighting.js';
import { UNIT_WEIGHTS, badWeight } from '../weight-faults.js';

export const gap: Format = {
  recognizes: ({ bytes, name }) =>
    startsLikeGap(bytes) || (weightedByName(name) !== undefined && bytes[0] <= 1),
  async read(reading) {
    const header = parseHeader(await reading.lines.bytes.peek(GAP_HEADER_BYTES));
    reading.undirected = !header.directed;
    await withWeighting(reading, header, async (bytes, weighted) => {
      await readBody(reading, bytes, header, weighted);
      if (!weighted && !reading.options.unweighted) reading.notice(UNIT_WEIGHTS);
    });
  },
};

async function readBody(
  { sink, options }: Reading,
  bytes: ByteReader,
  header: GapHeader,
  weighted: boolean,
): Promise<void> {
  await bytes.read(new Uint8Array(GAP_HEADER_BYTES));
  const offsets = await readOffsets(bytes, header);
  sink.declareRange(0, header.vertices);
  // Every arc must also be there reversed. This catches a .wsg file that was cut to the size of an .sg file.
  let unmatched = 0;
  for await (const batch of readArcs(bytes, header, offsets, weighted)) {
    if (options.unweighted) batch.weights.fill(1);
    else refuseNegativeWeights(batch);
    unmatched = (unmatched + fingerprint(batch, 0) - (header.directed ? 0 : fingerprint(batch, 1))) | 0;
    sink.addEdges(batch);
  }
  if (header.directed) {
    for await (const batch of readArcs(bytes, header, await readOffsets(bytes, header), weighted)) {
      unmatched = (unmatched - fingerprint(batch, 1)) | 0;
    }
  }
  if ((await bytes.peek(1)).length > 0) {
    throw badGapFile(
      `it goes on after the ${fileBytes(header, weighted)} bytes that its header accounts for`,
    );
  }
  if (unmatched === 0) return;
  throw badGapFile(
    header.directed
      ? 'its inverse graph does not mirror its arcs'
      : 'it is marked undirected, but an arc lacks its reverse',
  );
}

function refuseNegativeWeights({ count, ends, weights }: EdgeBatch): void {
  for (let arc = 0; arc < count; arc++) {
    if (weights[arc] >= 0) continue;
    throw badWeight(
      String(weights[arc]),
      weights[arc],
      ` from vertex ${ends[2 * arc]} to ${ends[2 * arc + 1]}`,
    );
  }
}

/** A hash of the arcs that ignores their order. `tail` says which of its two ends an arc is taken to leave. */
function fingerprint({ count, ends }: EdgeBatch, tail: 0 | 1): number {
  let sum = 0;
  for (let arc = 0; arc < count; arc++) {
    sum = (sum + scramble(scramble(~ends[2 * arc + tail]) ^ ends[2 * arc + 1 - tail])) | 0;
  }
  return sum;
}
