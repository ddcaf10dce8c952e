import { createRequire } from 'node:module';
import type { CommandName } from '@eic/eic/internal';

export interface CommandEntry {
  summary: string;
  run(args: string[]): void | Promise<void>;
}

function lazy(summary: string, load: () => Promise<{ run: CommandEntry['run'] }>): CommandEntry {
  return { summary, run: async (args) => (await load()).run(args) };
}

/** An app may not import another, so the solver's built entry point is handed the arguments. */
function ofSolver(name: string, summary: string, entryPoint = './solver.cjs'): CommandEntry {
  return {
    summary,
    run(args) {
      process.argv.splice(2, Infinity, name, ...args);
      createRequire(import.meta.url)(entryPoint);
    },
  };
}

export const COMMANDS: Record<CommandName, CommandEntry> = {
  convert: lazy('read a graph and write it as .eicg', () => import('./commands/convert.js')),
  solve: ofSolver('solve', 'find the shortest paths from a source'),
  path: ofSolver('path', 'find the route between two vertices'),
  matrix: ofSolver('matrix', 'write a table of distances'),
  access: ofSolver('access', 'count the targets within reach of each vertex', './analyses.cjs'),
  isochrone: ofSolver('isochrone', 'draw the areas within some distances of a source'),
  centrality: ofSolver('centrality', 'measure how central each vertex is', './analyses.cjs'),
  info: lazy("show a graph's sizes and statistics", () => import('./commands/info.js')),
  check: lazy('verify an .eicg file', () => import('./commands/check.js')),
  export: lazy('write a graph in a format that other tools read', () => import('./commands/export.js')),
  generate: lazy('make a seeded random graph', () => import('./commands/generate.js')),
  bench: lazy("compare algorithms by the paper's protocol", () => import('./commands/bench.js')),
  explain: lazy('show one search step by step', () => import('./commands/explain.js')),
};

export function commandNamed(name: string): CommandEntry | undefined {
  return Object.hasOwn(COMMANDS, name) ? COMMANDS[name as CommandName] : undefined;
}
