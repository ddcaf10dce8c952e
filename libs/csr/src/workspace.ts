/** How the memory budget is divided. The parts are all in use at once, and leave a margin for buffers. */
import { totalmem } from 'node:os';

export interface Workspace {
  /** Bytes of edges that may be held in memory. */
  memory?: number;
  tempDir?: string;
}

const SHARES = { edges: 0.22, arcs: 0.58, scatterBuffers: 0.1, sortBuffers: 0.1 };

export function budgetFor(part: keyof typeof SHARES, { memory }: Workspace): number {
  // Zero or undefined where no container sets a limit.
  const available = Math.min(totalmem(), process.constrainedMemory() || Infinity);
  return SHARES[part] * (memory ?? available / 2);
}
