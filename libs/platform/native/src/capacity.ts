/** How much memory can be had. The system lends more than it has, and kills the process that then uses it. */
import { readFileSync } from 'node:fs';
import { totalmem } from 'node:os';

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
  // Zero or undefined where no container sets a limit.
  return Math.min(
    totalmem(),
    process.constrainedMemory() || Infinity,
    roomUnder('addresses'),
    roomUnder('data'),
  );
}

/** The bytes that this process may still take. Infinity without such a cap. */
export function roomUnder(cap: keyof typeof CAPS): number {
  const limit = CAPS[cap].limit.exec((limits ??= aboutProcess('limits')))?.[1];
  if (limit === undefined) return Infinity;
  const used = 1024 * Number(CAPS[cap].usedKib.exec(aboutProcess('status'))?.[1] ?? 0);
  return Math.max(0, Number(limit) - used - RESERVE_BYTES);
}

function aboutProcess(file: string): string {
  try {
    return readFileSync(`/proc/self/${file}`, 'latin1');
  } catch {
    return '';
  }
}
