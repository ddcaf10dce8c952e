import { statSync } from 'node:fs';

/** False for a pipe, whose content the first reading takes. */
export function canReadAgain(path: string): boolean {
  try {
    // Such a path may share its position with a descriptor.
    return path !== '-' && !/^\/(dev|proc)\//.test(path) && statSync(path).isFile();
  } catch {
    // Opening it will name the cause.
    return false;
  }
}
