import { libc } from '@eic/native';

/** Ends the process even while a read of a pipe is under way, for which `process.exit` would wait. */
export function exitAtOnce(exitCode: number): never {
  libc()?.exitAtOnce(exitCode);
  return process.exit(exitCode);
}
