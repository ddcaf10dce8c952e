/** The library as it was built, which is what users run. */
import { createRequire } from 'node:module';
import { resolve } from 'node:path';
import type * as Library from '@eic/eic';

export function builtLibrary(checkout = '.'): typeof Library {
  return createRequire(import.meta.url)(resolve(checkout, 'dist/library.cjs')) as typeof Library;
}
