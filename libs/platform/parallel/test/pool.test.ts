import { fileURLToPath } from 'node:url';
import { buildSync } from 'esbuild';
import { expect, onTestFinished, test } from 'vitest';
import { scratchFolder } from '@eic/testing';
import { inOrder } from '../src/ordered-pipeline.js';
import { ThreadPool } from '../src/thread-pool.js';
import { fails, messages, sums } from './jobs.js';

const entry = scratchFolder().path('worker.mjs');
buildSync({
  entryPoints: [fileURLToPath(new URL('worker.ts', import.meta.url))],
  outfile: entry,
  bundle: true,
  platform: 'node',
  format: 'esm',
});

function startPool(size) {
  const pool = new ThreadPool(size, entry);
  onTestFinished(() => pool.close());
  return pool;
}

test('every worker gets the sums of a long vector', async () => {
  const expected = Array.from({ length: 2500 }, (_, index) => 3 * index + 3);
  expect(await startPool(3).all(sums, 2500)).toEqual([expected, expected, expected]);
});

test('far more messages than the mailboxes hold all arrive, however unevenly they are sent', async () => {
  const expected = [0, 0, 0];
  for (const rank of [1, 2])
    for (let number = 0; number < rank * 100_000; number++) expected[number % 3] += number;
  expect(await startPool(3).all(messages, 100_000)).toEqual(expected);
});

test('a worker that throws ends the job with its error, and the pool works on', async () => {
  const pool = startPool(3);
  await expect(pool.all(fails, 'throw')).rejects.toThrow('worker 1 failed: out of luck');
  expect(await pool.all(sums, 1)).toEqual([[3], [3], [3]]);
});

test('a worker that dies ends this job and every later one', async () => {
  const pool = startPool(3);
  await expect(pool.all(fails, 'exit')).rejects.toThrow('worker 1 failed: it stopped with exit code 7');
  await expect(pool.all(sums, 1)).rejects.toMatchObject({ code: 'WORKER_FAILED' });
});

test('results are consumed in order, and the first failure in that order is thrown', async () => {
  const consumed = [];
  const run = (task) =>
    new Promise((resolve, reject) => setTimeout(task < 5 ? resolve : reject, 20 - 2 * task, task));
  const pipeline = { prepare: (_, index) => index, run, consume: (result) => void consumed.push(result) };
  await expect(inOrder(4, pipeline)).rejects.toBe(5);
  expect(consumed).toEqual([0, 1, 2, 3, 4]);
});
