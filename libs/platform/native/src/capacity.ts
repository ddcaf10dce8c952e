/** How many cores and how much memory can be had. The system lends more memory than it has, and then kills the borrower. */
import { availableParallelism, totalmem } from 'node:os';
import { option } from '@eic/graph';
import { groupLimits, readIfThere } from './cgroup.js';

export const SHORTAGE_HINT = `Give eic more memory, or try fewer ${option('threads')} or a smaller ${option('memory')}.`;

/** Kept free under a cap, because Node aborts when it cannot have memory for itself. */
const RESERVE_BYTES = 96 << 20;

/** `ulimit -v` and `ulimit -d`, as Linux names each cap and what counts against it. */
const CAPS = {
  addresses: { limit: /^Max address space +(\d+)/m, usedKib: /^VmSize:\s+(\d+)/m },
  data: { limit: /^Max data size +(\d+)/m, usedKib: /^VmData:\s+(\d+)/m },
};

let limits: string | undefined;

/** What the machine or its container has, or less if that is all a cap on the process leaves. */
export function memoryCapacity(): number {
  const { memoryBytes, softBytes } = groupLimits();
  // Zero or undefined where no container sets a limit. Node takes a soft one for a limit too.
  const constrained = process.constrainedMemory() || Infinity;
  const known = softBytes.includes(constrained) ? Infinity : constrained;
  return Math.min(totalmem(), memoryBytes, known, roomUnder('addresses'), roomUnder('data'));
}

/** What this process may still take, by every limit. */
export function memoryLeft(): number {
  return Math.min(memoryCapacity() - process.memoryUsage.rss(), roomUnder('addresses'), roomUnder('data'));
}

/** Node 20 does not count a container's quota. A part of a core gets no worker, which would only be throttled. */
export function availableCores(): number {
  return Math.min(availableParallelism(), Math.max(1, Math.floor(groupLimits().cores)));
}

/** The bytes that this process may still take. Infinity without such a cap. */
export function roomUnder(cap: keyof typeof CAPS): number {
  const limit = CAPS[cap].limit.exec((limits ??= aboutProcess('limits')))?.[1];
  if (limit === undefined) return Infinity;
  const used = 1024 * Number(CAPS[cap].usedKib.exec(aboutProcess('status'))?.[1] ?? 0);
  return Math.max(0, Number(limit) - used - RESERVE_BYTES);
}

function aboutProcess(file: string): string {
  return readIfThere(`/proc/self/${file}`);
}
