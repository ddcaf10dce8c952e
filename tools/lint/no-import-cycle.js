/**
 * No files may import each other in a circle. Nx checks that between projects; this checks it within one. Unlike
 * `import/no-cycle` it counts imports of types, which tie two files together for a reader just as much.
 */
import { existsSync, readFileSync } from 'node:fs';
import { dirname, relative, resolve } from 'node:path';
import ts from 'typescript';

const importsByFile = new Map();

function importsIn(file, text) {
  return ts.preProcessFile(text).importedFiles.flatMap(({ fileName, pos }) => {
    const stem = resolve(dirname(file), fileName).replace(/\.js$/, '');
    const target = fileName.startsWith('.') && [`${stem}.ts`, `${stem}.d.ts`].find(existsSync);
    return target ? { target, pos } : [];
  });
}

/** The files on a way from one to another, or undefined. */
function wayBetween(from, to, visited) {
  if (from === to) return [to];
  if (visited.has(from)) return undefined;
  visited.add(from);
  if (!importsByFile.has(from)) importsByFile.set(from, importsIn(from, readFileSync(from, 'utf8')));
  for (const { target } of importsByFile.get(from)) {
    const way = wayBetween(target, to, visited);
    if (way) return [from, ...way];
  }
  return undefined;
}

export const noImportCycle = {
  meta: { type: 'problem', schema: [], messages: { cycle: 'This import closes a circle: {{files}}.' } },
  create({ filename, sourceCode, report }) {
    return {
      Program() {
        for (const { target, pos } of importsIn(filename, sourceCode.text)) {
          const way = wayBetween(target, filename, new Set());
          const files = way?.map((file) => relative(dirname(filename), file)).join(' → ');
          if (way) report({ loc: sourceCode.getLocFromIndex(pos), messageId: 'cycle', data: { files } });
        }
      },
    };
  },
};
