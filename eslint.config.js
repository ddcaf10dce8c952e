import js from '@eslint/js';
import nx from '@nx/eslint-plugin';
import { defineConfig } from 'eslint/config';
import typescript from 'typescript-eslint';

/** What each library may import, besides `graph` and `native`. Data flows one way. */
const STAGES = {
  parallel: [],
  io: [],
  ingest: ['io', 'parallel'],
  csr: ['io', 'parallel'],
  eicg: ['io', 'parallel'],
  search: ['parallel'],
  queries: [],
  baselines: ['parallel'],
  analysis: [],
  results: ['io'],
  generate: ['parallel'],
};

const IMPORTS = {
  native: [],
  testing: [],
  graph: ['native'],
  report: ['graph'],
  ...Object.fromEntries(Object.entries(STAGES).map(([name, more]) => [name, ['graph', 'native', ...more]])),
  api: ['graph', 'native', ...Object.keys(STAGES)],
  library: ['graph', 'native', 'api', 'ingest', 'parallel', 'results'],
  shell: ['graph', 'native', 'io', 'parallel', 'ingest'],
};

function boundaries(allow) {
  const tags = (names) => names.map((name) => `lib:${name}`);
  const libraries = Object.keys(IMPORTS).filter((name) => name !== 'testing');
  const depConstraints = [
    ...Object.entries(IMPORTS).map(([name, others]) => ({
      sourceTag: `lib:${name}`,
      onlyDependOnLibsWithTags: tags(others),
    })),
    { sourceTag: 'app', onlyDependOnLibsWithTags: tags(libraries) },
    { sourceTag: 'tools', onlyDependOnLibsWithTags: ['*'] },
  ];
  return { '@nx/enforce-module-boundaries': ['error', { allow, depConstraints }] };
}

const TESTS = ['**/*.test.ts', '**/test/**/*.ts'];

export default defineConfig(
  { ignores: ['dist', '.nx'] },
  js.configs.recommended,
  typescript.configs.strict,
  { plugins: { '@nx': nx } },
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
);
