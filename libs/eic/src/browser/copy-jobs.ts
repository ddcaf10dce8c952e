/** How a worker that shares no memory gets a graph: a piece at a time, since copying all at once would hold the page up. */
import type { Layout } from '@eic/eicg';
import { trusted, viewGraph } from '@eic/eicg';
import { defineJob } from '@eic/parallel';
import { attachJob, openMapping } from '@eic/runtime';
import { allocateTreeMemory } from '@eic/search';

export const copyPieceJob = defineJob(
  'copy piece',
  ({ piece, offset, layout }: { piece: Uint8Array; offset: number; layout: Layout }, comm): void => {
    const { fileBytes: byteLength } = layout;
    const memory = comm.keep('file', () => new ArrayBuffer(byteLength));
    new Uint8Array(memory, offset, piece.length).set(piece);
    if (offset + piece.length < byteLength) return;
    // The page has checked it.
    const file = trusted(openMapping({ memory, byteLength }, layout));
    void attachJob.run({ file, memory: allocateTreeMemory(viewGraph(file), 1) }, comm);
  },
);
