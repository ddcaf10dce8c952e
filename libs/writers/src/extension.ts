import { extname } from 'node:path';
import { withoutCompressionSuffix } from '@eic/io';

/** The extension that tells an output's format: in lower case, and looking past a compressor's. */
export function extensionOf(path: string): string {
  return extname(withoutCompressionSuffix(path).toLowerCase());
}
