import js from '@eslint/js';
import nx from '@nx/eslint-plugin';
import { defineConfig } from 'eslint/config';
import typescript from 'typescript-eslint';
import { noImportCycle } from './tools/lint/no-import-cycle.js';

const PLATFORM = ['graph', 'native', 'io', 'parallel'];

/** What each project may import. The commands reach a graph only through `eic` and `research`. */
const IMPORTS = {
  graph: [],
  eicg: ['graph'],
  search: ['graph'],
  analysis: ['graph', 'search'],
  geo: ['graph', 'eicg'],
  native: ['graph'],
  io: ['graph', 'native'],
  parallel: ['graph', 'native'],
  writers: [...PLATFORM, 'eicg', 'geo'],
  readers: [...PLATFORM, 'eicg', 'geo'],
  builder: [...PLATFORM, 'eicg', 'geo', 'readers', 'writers'],
  runtime: [...PLATFORM, 'eicg', 'geo', 'search', 'analysis', 'writers'],
  mpi: [...PLATFORM, 'eicg', 'search', 'analysis', 'writers', 'runtime'],
  eic: [...PLATFORM, 'eicg', 'geo', 'search', 'analysis', 'writers', 'readers', 'builder', 'runtime', 'mpi'],
  research: [...PLATFORM, 'eicg', 'search', 'writers', 'builder', 'runtime', 'eic'],
  terminal: [...PLATFORM, 'eic'],
  testing: [],
};
const APP_IMPORTS = ['graph', 'geo', 'io', 'search', 'builder', 'writers', 'eic', 'research', 'terminal'];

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
  // Each bundle keeps only what it uses of these, and the solver's loads the parsers on demand.
  const options = {
    allow,
    depConstraints,
    checkDynamicDependenciesExceptions: ['@eic/readers', '@eic/builder'],
  };
  return { '@nx/enforce-module-boundaries': ['error', options] };
}

/** These run wherever JavaScript does. They import only each other and packages that do too, so the rule holds through all their imports. */
const PORTABLE = {
  files: ['libs/{graph,eicg,search,analysis,geo}/src/**'],
  rules: {
    'no-restricted-imports': [
      'error',
      {
        patterns: [
          {
            regex: '^(?!\\.|@eic/(graph|eicg|search|analysis|geo)$|flatbush$)',
            message: 'A portable library imports only other portable ones.',
          },
        ],
      },
    ],
    'no-restricted-syntax': ['error', 'ImportExpression', 'MetaProperty'],
    'no-restricted-globals': [
      'error',
      ...['Buffer', 'SharedArrayBuffer', 'process', 'require', 'module', 'global', 'setImmediate'],
    ],
  },
};

const TESTS = ['**/*.test.ts', '**/test/**/*.ts'];
/** AssemblyScript, whose types its own compiler checks. Its 64-bit literals are exact. */
const KERNELS = ['**/*.as.ts'];

export default defineConfig(
  { ignores: ['dist', '.nx', 'try'] },
  js.configs.recommended,
  typescript.configs.strict,
  {
    plugins: { '@nx': nx, eic: { rules: { 'no-import-cycle': noImportCycle } } },
    rules: { 'eic/no-import-cycle': 'error' },
  },
  {
    files: ['**/*.ts'],
    ignores: [...TESTS, ...KERNELS],
    extends: [typescript.configs.recommendedTypeChecked],
    languageOptions: { parserOptions: { projectService: true } },
    rules: {
      ...boundaries([]),
      '@typescript-eslint/explicit-function-return-type': ['error', { allowExpressions: true }],
    },
  },
  PORTABLE,
  { files: KERNELS, rules: { 'no-loss-of-precision': 'off' } },
  { files: TESTS, rules: boundaries(['@eic/testing']) },
  // A search needs a graph that was built, and a built graph is judged by opening and searching it.
  {
    files: ['libs/{runtime,builder,mpi}/test/**'],
    rules: boundaries(['@eic/testing', '@eic/builder', '@eic/runtime', '@eic/search']),
  },
);
