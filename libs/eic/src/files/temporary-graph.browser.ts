import { GatheredFile } from '../browser/gathered-file.js';
import type * as Node from './temporary-graph.js';

export const throughTemporary: typeof Node.throughTemporary = async (_, write) => {
  const file = new GatheredFile();
  await write({ write: (bytes) => Promise.resolve(file.add(bytes)) });
  return file.open();
};
