/** Whose turn it is on a session. Turns are given in the order in which they were asked for. */
export class Turns {
  /** These end when all turns so far have, and when the last that was taken alone has. */
  private all: Promise<unknown> = Promise.resolve();
  private lastAlone: Promise<unknown> = Promise.resolve();
  private lastLongCall: Promise<unknown> = Promise.resolve();

  /** For a short call, which has the session to itself. */
  alone<T>(work: () => Promise<T>): Promise<T> {
    const result = this.all.then(work);
    this.all = this.lastAlone = ended(result);
    return result;
  }

  /** For one task of a long call. It runs beside that call's other tasks, and a short call can come between them. */
  readonly shared = <T>(work: () => Promise<T>): Promise<T> => {
    const result = this.lastAlone.then(work);
    this.all = ended(Promise.all([this.all, ended(result)]));
    return result;
  };

  /** Long calls follow each other, because workers keep what they have prepared for one table only. */
  longCall<T>(work: () => Promise<T>): Promise<T> {
    const result = this.lastLongCall.then(work);
    this.lastLongCall = ended(result);
    return result;
  }

  /** After all calls so far. */
  last<T>(work: () => Promise<T>): Promise<T> {
    return this.longCall(() => this.alone(work));
  }
}

/** Holds on to neither the result nor the failure. */
function ended(work: Promise<unknown>): Promise<void> {
  return work.then(forget, forget);
}

function forget(): void {
  // Whoever asked for the turn gets its outcome.
}
