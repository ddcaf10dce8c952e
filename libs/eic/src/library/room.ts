/** Whether a result fits the memory that this process has left. */
import { memoryCapacity, roomUnder } from '@eic/native';
import { requireMemory } from '@eic/parallel';

/** Asking how much memory is left takes longer than a small table. */
const SURELY_FITS = 16 << 20;

/** Running out of memory half way would end the caller's whole process. */
export function requireRoomForTable(height: number, width: number): void {
  const bytes = height * width * Float64Array.BYTES_PER_ELEMENT;
  if (bytes < SURELY_FITS) return;
  const room = Math.min(
    memoryCapacity() - process.memoryUsage.rss(),
    roomUnder('addresses'),
    roomUnder('data'),
  );
  requireMemory(
    `a table of ${height} by ${width} distances`,
    bytes,
    room,
    'Take its rows one at a time, from `matrixRows`.',
  );
}
