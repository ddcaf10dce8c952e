/** What esbuild bundles, and what it leaves to be loaded later. */
import { basename, join } from 'node:path';
import type { Plugin } from 'esbuild';

/** Few runs use these, although some module of each bundle imports them. */
const SELDOM_USED = /^node:(child_process|tty)$/;

/** Adds each of our modules that is loaded by `import()` to `bundles`, by name. */
export function lazyModulesApart(bundles: Map<string, string>): Plugin {
  return {
    name: 'lazy modules apart',
    setup(bundler) {
      bundler.onResolve({ filter: /^(\.|@eic\/)/ }, ({ kind, path, resolveDir }) => {
        if (kind !== 'dynamic-import') return undefined;
        const isLibrary = path.startsWith('@eic/');
        const source = isLibrary
          ? `libs/${basename(path)}/src/index.ts`
          : join(resolveDir, path).replace(/\.js$/, '.ts');
        const name = isLibrary
          ? basename(path)
          : `${basename(join(source, '..'))}-${basename(source, '.ts')}`;
        bundles.set(name, source);
        return { path: `./${name}.cjs`, external: true };
      });
    },
  };
}

/** Loads our own bundles by `require`, which needs no loader of ES modules, and seldom used built-ins on first use. */
export function deferLoading(code: string): string {
  return code
    .replaceAll(/\bimport\(("\.\/[\w-]+\.cjs")\)/g, 'Promise.resolve().then(() => require($1))')
    .replaceAll(/\brequire\("(node:\w+)"\)/g, (call, name: string) =>
      SELDOM_USED.test(name) ? `new Proxy({}, { get: (_, key) => ${call}[key] })` : call,
    );
}
