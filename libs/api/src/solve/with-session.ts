import type { ConvertOptions } from '../convert/convert.js';
import { openGraphFile } from './graph-file.js';
import { Session } from './session.js';
import type { SessionOptions } from './session.js';

/** Lends a session on any input, with the time that getting it took. */
export async function withSession<T>(
  path: string,
  options: ConvertOptions & SessionOptions,
  use: (session: Session, ms: { preprocess: number; load: number }) => Promise<T>,
): Promise<T> {
  const start = performance.now();
  const file = await openGraphFile(path, options);
  const session = await Session.start(file, options);
  const preprocess = file.preprocessMs;
  return use(session, { preprocess, load: performance.now() - start - preprocess }).finally(() =>
    session.close(),
  );
}
