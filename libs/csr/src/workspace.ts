/** How the memory budget is divided. The parts are all in use at once, and leave a margin for buffers. */
import { memoryCapacity } from '@eic/native';

export interface Workspace {
  /** Bytes of edges that may be held in memory. */
  memory?: number;
  tempDir?: string;
}

const SHARES = { edges: 0.22, arcs: 0.58, scatterBuffers: 0.1, sortBuffers: 0.1 };

const LEAST_DEFAULT_BYTES = 16 << 20;

/** Taken once, since the room under a cap shrinks as the budget is spent. */
let capacity: number | undefined;

export function budgetFor(part: keyof typeof SHARES, { memory }: Workspace): number {
  return SHARES[part] * (memory ?? Math.max(LEAST_DEFAULT_BYTES, (capacity ??= memoryCapacity()) / 2));
}
