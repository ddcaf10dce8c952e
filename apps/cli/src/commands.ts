import { createRequire } from 'node:module';

export interface CommandEntry {
  summary: string;
  run(args: string[]): void | Promise<void>;
}

function lazy(summary: string, load: () => Promise<{ run: CommandEntry['run'] }>): CommandEntry {
  return { summary, run: async (args) => (await load()).run(args) };
}

export const COMMANDS: Record<string, CommandEntry> = {
  convert: lazy('read a graph and write it as .eicg', () => import('./commands/convert.js')),
  solve: {
    summary: 'find the shortest paths from a source',
    // An app may not import another, so the solver's built entry point is handed the arguments.
    run(args) {
      process.argv.splice(2, Infinity, ...args);
      createRequire(import.meta.url)('#solver');
    },
  },
  path: lazy('find the route between two vertices', () => import('./commands/path.js')),
  matrix: lazy('write a table of distances', () => import('./commands/matrix.js')),
  info: lazy("show a graph's sizes and statistics", () => import('./commands/info.js')),
  check: lazy('verify an .eicg file', () => import('./commands/check.js')),
  export: lazy('write a graph in a format that other tools read', () => import('./commands/export.js')),
  generate: lazy('make a seeded random graph', () => import('./commands/generate.js')),
  bench: lazy("compare algorithms by the paper's protocol", () => import('./commands/bench.js')),
  explain: lazy('show one search step by step', () => import('./commands/explain.js')),
};
