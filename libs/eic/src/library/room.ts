/** Whether a result fits the memory that this process has left. */
import { memoryLeft } from '@eic/native';
import { requireMemory } from '@eic/parallel';

/** Asking how much memory is left takes longer than a small table. */
const SURELY_FITS = 16 << 20;

/** Running out of memory half way would end the caller's whole process. */
export function requireRoomForTable(height: number, width: number): void {
  const bytes = height * width * Float64Array.BYTES_PER_ELEMENT;
  if (bytes < SURELY_FITS) return;
  requireMemory(
    `a table of ${height} by ${width} distances`,
    bytes,
    memoryLeft(),
    'Take its rows one at a time, from `matrixRows`.',
  );
}
