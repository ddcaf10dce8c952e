/**
 * Builds dist/. Each entry point, and each of our modules that is loaded by `import()`, becomes a bundle that
 * shares no code with the others: V8 folds constants and inlines calls only within a file, and one CommonJS
 * file starts sooner than a graph of modules. Most packages from npm stay outside the bundles.
 */
import { mkdirSync, readFileSync, rmSync, writeFileSync } from 'node:fs';
import { build, transform } from 'esbuild';
import { publishedDeclarations } from '@eic/eic/internal';
import { buildForBrowsers } from './build/browser.js';
import { trimCodeCache, writeWithCodeCache } from './build/code-cache.js';
import { rewriteOurSources } from './build/constants.js';
import { writeDataFiles } from './build/data-files.js';
import { compileKernels } from './build/kernels.js';
import { INSTALLED, licencesOf, packagesOf } from './build/packages.js';
import { deferLoading, lazyModulesApart } from './build/plugins.js';

const ENTRY_POINTS = {
  eic: 'apps/cli/src/main.ts',
  solver: 'apps/solver/src/main.ts',
  analyses: 'apps/solver/src/analyses-main.ts',
  library: 'libs/eic/src/index.ts',
  'host-worker': 'libs/eic/src/library/host-worker.ts',
  'file-worker': 'libs/eic/src/files/worker.ts',
  'convert-worker': 'libs/builder/src/pipeline/worker.ts',
  'solve-worker': 'libs/runtime/src/worker.ts',
};

const CACHED = ['solver', 'solve-worker', 'builder', 'convert-worker', 'commands-convert'];

/** Bundles repeat each other's code, so a large one loses its white space, unless it is one that profiles show. */
const LARGE_BUNDLE_CHARS = 150_000;
const READABLE = ['solver', 'solve-worker', 'src-mpi', 'library'];

async function compacted(name: string, code: string): Promise<string> {
  if (code.length < LARGE_BUNDLE_CHARS || READABLE.includes(name)) return code;
  // Nearly all of the chart is ECharts, whose names no trace needs.
  const minifyIdentifiers = name === 'report-chart';
  return (await transform(code, { minifyWhitespace: true, minifyIdentifiers, format: 'cjs', lineLimit: 500 }))
    .code;
}

/** Bundling adds the modules that are loaded by `import()`. */
const bundles = new Map(Object.entries(ENTRY_POINTS));

rmSync('dist', { recursive: true, force: true });
mkdirSync('dist');
const kernels = compileKernels();
writeFileSync('dist/library.d.cts', publishedDeclarations(readFileSync('libs/eic/src/public.d.ts', 'utf8')));
const bundledPackages = new Set(writeDataFiles());

async function writeBundle([name, source]: [string, string]): Promise<void> {
  const { outputFiles, metafile } = await build({
    entryPoints: [source],
    bundle: true,
    platform: 'node',
    target: 'node20.15',
    format: 'cjs',
    define: { 'import.meta.url': '__filename', 'process.env.NODE_ENV': '"production"' },
    external: INSTALLED,
    plugins: [lazyModulesApart(bundles)],
    tsconfig: 'tsconfig.base.json',
    logLevel: 'warning',
    metafile: true,
    write: false,
  });
  const { text } = outputFiles[0];
  const sources = Object.keys(Object.values(metafile.outputs)[0].inputs);
  for (const folder of packagesOf(sources)) bundledPackages.add(folder);
  const code = await compacted(name, deferLoading(rewriteOurSources(text, sources)));
  if (CACHED.includes(name)) writeWithCodeCache(name, code);
  else writeFileSync(`dist/${name}.cjs`, code, { mode: code.startsWith('#!') ? 0o755 : 0o644 });
}

/** In waves, so that esbuild works on some bundles while this thread rewrites others. */
async function buildForNode(): Promise<void> {
  for (let done = 0; done < bundles.size;) {
    const wave = [...bundles].slice(done);
    done += wave.length;
    await Promise.all(wave.map(writeBundle));
  }
}

const [browserSources] = await Promise.all([kernels.then(buildForBrowsers), buildForNode()]);
for (const folder of packagesOf(browserSources)) bundledPackages.add(folder);
writeFileSync('dist/licenses.txt', licencesOf(bundledPackages));

trimCodeCache({
  bundles: ['solver', 'builder', 'commands-convert'],
  commands: [
    'convert ring.csv road.eicg',
    'convert ring.gr dimacs.eicg',
    'generate kron kron.eicg --scale 8',
    'solve road.eicg -s 1',
    'solve road.eicg -s 1 --limit 50 --reached -o near.csv',
    'solve kron.eicg --random-sources 1',
    'solve ring.csv -s 1',
    'solve ring.gr -s 1',
    'path road.eicg 1 90',
    'matrix road.eicg -s 1 -t 90',
  ],
});
