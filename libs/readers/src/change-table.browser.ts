export * from './change-table.js';

/** The library has refused a path before this could be asked. */
export function readChangeTable(): never {
  throw new Error('a page reads no table');
}
