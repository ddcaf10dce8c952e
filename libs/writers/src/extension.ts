/** What an output's name says about the format that suits it. */
import { extname } from 'node:path';
import { withoutCompressionSuffix } from '@eic/io';

/** In lower case, and looking past a compressor's. */
export function extensionOf(path: string): string {
  return extname(withoutCompressionSuffix(path).toLowerCase());
}
