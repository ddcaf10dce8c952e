/** The tables of Yu, Wang and Luo's paper. Its figures give no numbers beyond those that its text quotes. */
import type { Table } from '../tables/table.js';

export const PAPER_GRAPHS: Table = {
  title: "The paper's graphs",
  head: ['graph', '|V|, millions', '|E|, millions', 'max degree', 'highD(0)'],
  rows: [
    ['gr26_4', 21.7, 268.4, 426944, 417],
    ['gr26_8', 27.1, 536.8, 854253, 837],
    ['gr26_16', 32.8, 1073.7, 1709303, 1681],
    ['gr26_32', 38.6, 2147.5, 3417833, 3370],
    ['Road', 23.9, 29.2, 9, 3],
    ['Urand', 134.2, 2147.5, 68, 33],
    ['Web', 50.6, 1930.3, 8563852, 176],
    ['Twitter', 41.7, 1468.4, 3081112, 866],
    ['Kron', 63.1, 2147.5, 2598214, 2517],
  ],
};

export const TIMED_GRAPHS = ['Twitter', 'Kron', 'Web', 'Urand', 'Road'];

/** Milliseconds on 64 cores, by our name for the same algorithm. */
const PAPER_MS: Record<string, number[]> = {
  'eic-paper': [368, 509, 649, 1177, 906],
  delta: [2147, 2790, 1954, 4816, 300],
  graph500: [3803, 5610, 4966, 7095, 7160],
  'delta-star': [2266, 3488, 1628, 13496, 1029],
  rho: [2198, 3480, 1843, 5146, 1025],
  'bellman-ford': [2405, 3257, 1621, 14058, 1003],
};

const PREPROCESSING_MS = [654, 803, 985, 1097, 104];

export const PAPER_TIMES: Table = {
  title: "The paper's times (ms, on 64 cores)",
  head: ['algorithm', ...TIMED_GRAPHS],
  rows: [
    ...Object.entries(PAPER_MS).map(([name, times]) => [name, ...times]),
    ['preprocessing', ...PREPROCESSING_MS],
  ],
  note: 'In the paper they are EIC, GAPBS, Graph500, PQ-Δ*, PQ-ρ and PQ-BF.',
};

export function paperSpeedUps(): { search: number; withPreprocessing: number }[] {
  const { 'eic-paper': own, ...baselines } = PAPER_MS;
  return own.map((ms, at) => {
    const best = Math.min(...Object.values(baselines).map((times) => times[at]));
    return { search: best / ms, withPreprocessing: best / (ms + PREPROCESSING_MS[at]) };
  });
}
