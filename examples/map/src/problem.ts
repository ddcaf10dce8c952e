import { EicError } from 'eic/browser';

/** An error with advice, as the page shows it. */
export class Problem extends Error {
  constructor(
    message: string,
    readonly hint?: string,
  ) {
    super(message);
  }
}

export function problemOf(error: unknown): Problem {
  if (error instanceof Problem) return error;
  if (error instanceof EicError) return new Problem(error.message, error.details.hint);
  return new Problem(error instanceof Error ? error.message : String(error));
}
