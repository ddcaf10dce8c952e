import { defineJob, sumOverTeam } from '../src/index.js';

export const sums = defineJob('sums', (length, member) => {
  const values = Float64Array.from({ length }, (_, index) => index + member.rank);
  return [...sumOverTeam(member, values)];
});

/** Rank r sends the numbers below r × count, each to one member, and returns the sum of what it gets. */
export const letters = defineJob('letters', (count, { rank, size, mail }) => {
  let sum = 0;
  const receive = (begin, end) => {
    const { floats } = mail;
    for (let slot = begin; slot < end; slot++) sum += floats[2 * slot + 1];
  };
  for (let number = 0; number < rank * count; number++) {
    if (mail.room() === 0) mail.exchange(true, receive);
    mail.floats[2 * mail.ends[number % size]++ + 1] = number;
  }
  while (mail.exchange(false, receive));
  return sum;
});

export const fails = defineJob('fails', (how, member) => {
  member.barrier();
  if (member.rank === 1 && how === 'throw') throw new Error('out of luck');
  if (member.rank === 1) process.exit(7);
  for (;;) member.barrier();
});
