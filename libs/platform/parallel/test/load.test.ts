import { expect, test } from 'vitest';
import { LoadWatch, runnableThreads } from '../src/load.js';

test('counts the runnable threads, and none in a text of another shape', () => {
  expect(runnableThreads('0.13 0.04 0.01 37/412 9001\n')).toBe(37);
  expect(runnableThreads('')).toBe(0);
});

test('a crowd takes three looks in a row to believe, and one to forget', () => {
  const looks = [true, true, false, true, true, true, true, false];
  const watch = new LoadWatch(() => looks.shift());
  const answers = Array.from({ length: looks.length }, (_, index) => watch.isCrowded(10 * index));
  expect(answers).toEqual([false, false, false, false, false, true, true, false]);
});

test('looks once in 10 ms, however often it is asked', () => {
  let looks = 0;
  const watch = new LoadWatch(() => ++looks > 0);
  for (let nowMs = 0; nowMs < 50; nowMs++) watch.isCrowded(nowMs);
  expect(looks).toBe(5);
});
