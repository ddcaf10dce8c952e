/** Memory that cannot be had, on any thread, as one error for users. */
import { EicError } from '@eic/graph';
import { SHORTAGE_HINT } from '@eic/native';

const WASM_HINT = 'Under ulimit -v, set NODE_OPTIONS=--disable-wasm-trap-handler.';

/** V8 gives these failures no code. `allocateBuffer` words its own refusal like the first. */
const ARRAY_FAILURE = /^Array buffer allocation failed/;
const WASM_FAILURE = /^WebAssembly\b.*\b(out of|could not allocate) memory/i;
const CODES = ['ERR_WORKER_OUT_OF_MEMORY', 'ERR_MEMORY_ALLOCATION_FAILED'];

/** A need this small is left to the allocator, which may have it at hand. */
const NEGLIGIBLE_BYTES = 4 << 20;

export function notEnoughMemory(detail?: string, hint = SHORTAGE_HINT): EicError {
  return new EicError('LIMIT_EXCEEDED', `there is not enough memory${detail ? `: ${detail}` : ''}`, { hint });
}

/** Refuses at once what is known to need more than there is. */
export function requireMemory(what: string, needed: number, available: number, hint: string): void {
  if (needed <= Math.max(available, NEGLIGIBLE_BYTES)) return;
  const [need, have] = [needed, available].map((bytes) => Math.round(bytes / 2 ** 20));
  throw notEnoughMemory(`${what} would take ${need} MiB, and ${have} MiB can be had`, hint);
}

/** Any other error stays as it is. */
export function namingShortage(error: unknown): unknown {
  if (!(error instanceof Error)) return error;
  const { code = '', message } = error as NodeJS.ErrnoException;
  if (WASM_FAILURE.test(message)) return notEnoughMemory('zstd reserves 10 GiB of addresses', WASM_HINT);
  return CODES.includes(code) || ARRAY_FAILURE.test(message) ? notEnoughMemory() : error;
}
