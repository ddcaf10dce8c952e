/** A page is not told how much memory is left. It learns that by being refused. */
export * from './capacity.js';

export const SHORTAGE_HINT =
  'This is too large for the browser. Use a smaller graph or question, or eic in Node.';

const GIB = 2 ** 30;
const USUAL_DEVICE_GIB = 4;

/** So much that a conversion never plans for a disk. */
export function memoryCapacity(): number {
  return 64 * GIB;
}

/** Half of the device's, since a browser ends a tab that takes much more. */
export function memoryLeft(): number {
  const { navigator } = globalThis as { navigator?: { deviceMemory?: number } };
  return ((navigator?.deviceMemory ?? USUAL_DEVICE_GIB) * GIB) / 2;
}
