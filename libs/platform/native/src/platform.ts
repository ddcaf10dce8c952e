import { EicError } from '@eic/graph';

interface Platform {
  node: string;
  littleEndian: boolean;
}

export function refuseBigEndian(littleEndian = new Uint8Array(Uint16Array.of(1).buffer)[0] === 1): void {
  if (!littleEndian)
    throw new EicError(
      'LIMIT_EXCEEDED',
      'eic does not run on a big-endian machine: its files are mapped as little-endian',
    );
}

/** Says by name what would otherwise be misread, or fail as a missing function. */
export function refuseUnfitPlatform({
  node = process.versions.node,
  littleEndian,
}: Partial<Platform> = {}): void {
  refuseBigEndian(littleEndian);
  const [major, minor] = node.split('.').map(Number);
  // These have zlib's CRC-32.
  if (major > 22 || (major === 22 && minor >= 2) || (major === 20 && minor >= 15)) return;
  throw new EicError('LIMIT_EXCEEDED', `eic does not run on Node ${node}`, {
    hint: 'Use Node 20 from 20.15 on, or 22.2 or later.',
  });
}
