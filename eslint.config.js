import js from '@eslint/js';
import nx from '@nx/eslint-plugin';
import { defineConfig } from 'eslint/config';
import typescript from 'typescript-eslint';
import { noImportCycle } from './tools/lint/no-import-cycle.js';

const PLATFORM = ['core', 'native', 'io', 'parallel'];

/** What each project may import. The commands reach a graph only through `eic` and `research`. */
const IMPORTS = {
  native: [],
  core: ['native'],
  io: ['core', 'native'],
  parallel: ['core', 'native'],
  hierarchy: PLATFORM,
  eicg: [...PLATFORM, 'hierarchy'],
  writers: [...PLATFORM, 'eicg'],
  etl: [...PLATFORM, 'hierarchy', 'eicg', 'writers'],
  sssp: [...PLATFORM, 'hierarchy', 'eicg', 'writers'],
  eic: [...PLATFORM, 'hierarchy', 'eicg', 'writers', 'etl', 'sssp'],
  research: [...PLATFORM, 'hierarchy', 'eicg', 'etl', 'sssp', 'eic'],
  terminal: [...PLATFORM, 'eic'],
  testing: [],
};
const APP_IMPORTS = ['core', 'io', 'writers', 'eic', 'research', 'terminal'];

function boundaries(allow) {
  const tags = (names) => names.map((name) => `lib:${name}`);
  const depConstraints = [
    ...Object.entries(IMPORTS).map(([name, others]) => ({
      sourceTag: `lib:${name}`,
      onlyDependOnLibsWithTags: tags(others),
    })),
    { sourceTag: 'app', onlyDependOnLibsWithTags: tags(APP_IMPORTS) },
    { sourceTag: 'tools', onlyDependOnLibsWithTags: ['*'] },
  ];
  // Each bundle keeps only what it uses of `etl`, and the solver's loads the parsers on demand.
  const options = { allow, depConstraints, checkDynamicDependenciesExceptions: ['@eic/etl'] };
  return { '@nx/enforce-module-boundaries': ['error', options] };
}

const TESTS = ['**/*.test.ts', '**/test/**/*.ts'];

export default defineConfig(
  { ignores: ['dist', '.nx'] },
  js.configs.recommended,
  typescript.configs.strict,
  {
    plugins: { '@nx': nx, eic: { rules: { 'no-import-cycle': noImportCycle } } },
    rules: { 'eic/no-import-cycle': 'error' },
  },
  {
    files: ['**/*.ts'],
    ignores: TESTS,
    extends: [typescript.configs.recommendedTypeChecked],
    languageOptions: { parserOptions: { projectService: true } },
    rules: {
      ...boundaries([]),
      '@typescript-eslint/explicit-function-return-type': ['error', { allowExpressions: true }],
    },
  },
  { files: TESTS, rules: boundaries(['@eic/testing']) },
  // A search needs a graph that was built.
  { files: ['libs/sssp/test/**'], rules: boundaries(['@eic/testing', '@eic/etl']) },
);
