/** Checks of the library's paths. */
import { resolve } from 'node:path';
import { fileURLToPath } from 'node:url';
import { badUsage } from '@eic/graph';
import { shownValue } from './arguments.js';

/** Absolute, because another thread will open it. */
export function checkPath(path: unknown): string {
  if (path instanceof URL || (typeof path === 'string' && path.startsWith('file://'))) {
    try {
      return fileURLToPath(path);
    } catch {
      throw badUsage(`${shownValue(path)} is no URL of a local file`, 'Download it first.');
    }
  }
  if (typeof path === 'string' && path !== '') return resolve(path);
  throw badUsage(`${shownValue(path)} is no path`);
}

/** One path, or a list of a graph's parts. */
export function checkPaths(paths: unknown): string[] {
  if (!Array.isArray(paths)) return [checkPath(paths)];
  if (paths.length === 0) throw badUsage('the list of paths is empty');
  return Array.from(paths, checkPath);
}
