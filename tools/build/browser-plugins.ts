/** How esbuild finds the modules of `eic/browser`. */
import { existsSync, readFileSync } from 'node:fs';
import { dirname, resolve } from 'node:path';
import { parse } from 'acorn';
import type { AnyNode } from 'acorn';
import { transform } from 'esbuild';
import type { Plugin } from 'esbuild';
import { OPTIONS } from '@eic/eic/internal';

/** The kernels of searches. Those that parse text have no use here. */
const KERNELS = ['level-steps', 'phast-16', 'target-paths'];
/** Any other package that is left counts as needing Node. */
const PACKAGES = ['crc-32', 'fastest-levenshtein', 'flatbush', 'geokdbush', 'kdbush'];
/** The fields of an option's row that only the commands and the build read. */
const COMMAND_FIELDS = ['help', 'doc', 'idle', 'affects', 'failsUnderMpi', 'unfitFormats'];

const { compilerOptions } = JSON.parse(readFileSync('tsconfig.base.json', 'utf8')) as {
  compilerOptions: { paths: Record<string, string[] | undefined> };
};

/** The path of one of our files, or undefined for a package. */
function ownSource(specifier: string, folder: string): string | undefined {
  if (specifier.startsWith('.')) return resolve(folder, specifier.replace(/\.js$/, '.ts'));
  const path = compilerOptions.paths[specifier]?.[0];
  return path && resolve(path);
}

/** In a single file, esbuild would wrap all that an `import()` reaches in functions, which keep dead code and slow the live. */
export function eagerImports(loaded: ReadonlySet<string>): Plugin {
  return {
    name: 'eager imports',
    setup(bundler) {
      bundler.onLoad({ filter: /\.ts$/ }, ({ path }) => {
        const imports: string[] = [];
        const code = readFileSync(path, 'utf8').replaceAll(
          /\bimport\('([^']+)'\)/g,
          (call, specifier: string) => {
            if (!loaded.has(ownSource(specifier, dirname(path)) ?? specifier)) return call;
            imports.push(`import * as eager${imports.length} from '${specifier}';`);
            return `Promise.resolve(eager${imports.length - 1})`;
          },
        );
        return { contents: code + imports.join(''), loader: 'ts' };
      });
    },
  };
}

/** What needs Node stays outside, and is dropped unless it is used. So does what is loaded by `import()`. */
export const browserVersions: Plugin = {
  name: 'browser versions',
  setup(bundler) {
    bundler.onResolve({ filter: /./ }, ({ path, kind, importer, resolveDir }) => {
      if (kind === 'entry-point' || importer.includes('node_modules')) return undefined;
      const source = ownSource(path, resolveDir);
      if (kind === 'dynamic-import') return { path: source ?? path, external: true };
      if (!source) return PACKAGES.includes(path) ? undefined : { external: true, sideEffects: false };
      const version = source.replace(/\.ts$/, '.browser.ts');
      return { path: version !== importer && existsSync(version) ? version : source, sideEffects: false };
    });
  },
};

export const embeddedKernels: Plugin = {
  name: 'embedded kernels',
  setup(bundler) {
    bundler.onResolve({ filter: /^#kernels$/ }, ({ path }) => ({ path, namespace: 'made' }));
    bundler.onLoad({ filter: /./, namespace: 'made' }, () => {
      const encoded = KERNELS.map((name) => [name, readFileSync(`dist/${name}.wasm`, 'base64')]);
      return { contents: `export default ${JSON.stringify(Object.fromEntries(encoded))};` };
    });
  },
};

/** The rows and the help of the commands would be a tenth of what a page loads. */
export const libraryOptions: Plugin = {
  name: 'library options',
  setup(bundler) {
    bundler.onLoad({ filter: /options[\\/]table\.ts$/ }, async ({ path }) => {
      let { code } = await transform(readFileSync(path, 'utf8'), { loader: 'ts' });
      const parts = [...commandPartsIn(parse(code, { ecmaVersion: 'latest', sourceType: 'module' }))];
      for (const { start, end } of parts.reverse())
        code = code.slice(0, start) + code.slice(end).replace(/^,/, '');
      return { contents: code, loader: 'ts' };
    });
  },
};

function* commandPartsIn(node: AnyNode): Generator<AnyNode, void, void> {
  if (node.type === 'Property' && isNamed(node.key, COMMAND_FIELDS)) return yield node;
  if (
    node.type === 'VariableDeclarator' &&
    isNamed(node.id, ['OPTIONS']) &&
    node.init?.type === 'ArrayExpression'
  ) {
    const rows = node.init.elements as AnyNode[];
    if (rows.length !== OPTIONS.length) throw new Error('each row of the option table must be one element');
    for (const [index, row] of rows.entries())
      yield* OPTIONS[index].appliesTo.some((scope) => scope.endsWith('Options'))
        ? commandPartsIn(row)
        : [row];
    return;
  }
  for (const child of Object.values(node).flat() as unknown[])
    if (typeof (child as AnyNode | null)?.type === 'string') yield* commandPartsIn(child as AnyNode);
}

function isNamed(node: AnyNode, names: readonly string[]): boolean {
  return node.type === 'Identifier' && names.includes(node.name);
}
