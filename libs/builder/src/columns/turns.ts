/** Columns are built on the caller's thread, which hears a signal only between turns of the event loop. */
import { nextTurn } from '@eic/parallel';

const ITEMS_PER_TURN = 1 << 16;

/** Gives the event loop a turn after each item. */
export async function* withTurns<Item>(items: Iterable<Item>): AsyncGenerator<Item> {
  for (const item of items) {
    yield item;
    await nextTurn();
  }
}

/** Works through the numbers below `count`, a range in each turn. */
export async function inTurns(count: number, work: (begin: number, end: number) => void): Promise<void> {
  for (let begin = 0; begin < count; begin += ITEMS_PER_TURN) {
    work(begin, Math.min(count, begin + ITEMS_PER_TURN));
    await nextTurn();
  }
}
