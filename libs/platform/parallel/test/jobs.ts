import { allReduceSum } from '../src/communicator.js';
import { defineJob } from '../src/job.js';

export const sums = defineJob('sums', (length, comm) => {
  const values = Float64Array.from({ length }, (_, index) => index + comm.rank);
  return [...allReduceSum(comm, values)];
});

/** Rank r sends the numbers below r × count, each to one member, and returns the sum of what it gets. */
export const letters = defineJob('letters', (count, { rank, size, mailboxes }) => {
  let sum = 0;
  const receive = (begin, end) => {
    const { floats } = mailboxes;
    for (let slot = begin; slot < end; slot++) sum += floats[2 * slot + 1];
  };
  for (let number = 0; number < rank * count; number++) {
    if (mailboxes.room() === 0) mailboxes.exchange(true, receive);
    mailboxes.floats[2 * mailboxes.ends[number % size]++ + 1] = number;
  }
  while (mailboxes.exchange(false, receive));
  return sum;
});

export const fails = defineJob('fails', (how, comm) => {
  comm.barrier();
  if (comm.rank === 1 && how === 'throw') throw new Error('out of luck');
  if (comm.rank === 1) process.exit(7);
  for (;;) comm.barrier();
});
