/** Each built bundle has its own copy of this library, and some state must exist once all the same. */
export function threadWide<T>(name: string, initial: T): T {
  return ((globalThis as Record<symbol, unknown>)[Symbol.for(`eic.${name}`)] ??= initial) as T;
}
