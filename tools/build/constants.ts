/** Two rewrites of a bundle that change no meaning, and let V8 compile a kernel's numbers and arrays in as constants. */
import { parse } from 'acorn';
import { analyze } from 'eslint-scope';
import type { Scope } from 'eslint';
import type { Node, Program } from 'estree';
import { packagesOf } from './packages.js';

const LOOPS = ['ForStatement', 'ForOfStatement', 'WhileStatement', 'DoWhileStatement'];
const FUNCTIONS = ['FunctionDeclaration', 'FunctionExpression', 'ArrowFunctionExpression'];

/** Replaces `length` characters. */
type Edit = [at: number, text: string, length?: number];

/** Rewrites the parts of a bundle that come from our own files, and leaves those of packages. `sources` has the paths of both. */
export function rewriteOurSources(code: string, sources: readonly string[]): string {
  const ours = withBlankPackages(code, sources);
  const program = parse(ours, { ecmaVersion: 'latest', ranges: true }) as Program;
  const edits = [...restoreConstants(ours), ...hoistArrays(program)].sort(
    ([first], [second]) => first - second,
  );
  let result = '';
  let copied = 0;
  for (const [at, text, length = 0] of edits) {
    result += code.slice(copied, at) + text;
    copied = at + length;
  }
  return result + code.slice(copied);
}

/** Our own code, in its place. esbuild heads each file's statements with its path. */
function withBlankPackages(code: string, sources: readonly string[]): string {
  const paths = new Set(sources);
  const heads = [...code.matchAll(/^\/\/ (.+)$/gm)].filter(([, path]) => paths.has(path));
  const isOurs = ([, path]: RegExpExecArray): boolean => packagesOf([path]).length === 0;
  if (!heads.some(isOurs)) throw new Error('the bundle does not say which parts are ours');
  const parts = heads.map((head, index) => {
    const part = code.slice(head.index, heads.at(index + 1)?.index);
    return isOurs(head) ? part : ' '.repeat(part.length);
  });
  return ' '.repeat(heads[0].index) + parts.join('');
}

/** esbuild turns each top-level `const` into a `var`, which a hot loop would have to load and check every time. */
function restoreConstants(code: string): Edit[] {
  return Array.from(code.matchAll(/^var(?= [A-Z][A-Z_]+\d* = )/gm), ({ index }) => [
    index,
    'const',
    'var'.length,
  ]);
}

/**
 * Gives each function a local name for every outer constant that it indexes in a loop.
 *
 * V8 builds a typed array's address and length into the code only if it knows the array when it comes to the access. For a
 * variable that is loaded inside the loop, that depends on the order in which it happens to walk the loop. Where it
 * fails, every access checks the array's type and loads three fields, and a kernel takes two to three times as long.
 */
function hoistArrays(program: Program): Edit[] {
  const indexed = indexedInLoops(program);
  const edits: Edit[] = [];
  const hoisted = new Map<number, Set<string>>();
  for (const { references } of analyze(program, { ecmaVersion: 2024, nodejsScope: true }).scopes) {
    for (const { identifier, resolved, from } of references as Scope.Reference[]) {
      const { block } = from.variableScope;
      if (!indexed.has(identifier) || !resolved || !isOuterConstant(resolved, from)) continue;
      if (!('body' in block) || !FUNCTIONS.includes(block.type)) continue;
      const start = (block.body as Node).range?.[0] ?? 0;
      edits.push([identifier.range?.[1] ?? 0, '$']);
      hoisted.set(start + 1, (hoisted.get(start + 1) ?? new Set<string>()).add(identifier.name));
    }
  }
  // On the line of the brace, so that line numbers stay.
  for (const [at, names] of hoisted)
    edits.push([at, ` const ${[...names].map((name) => `${name}$ = ${name}`).join(', ')};`]);
  return edits;
}

/** Only one that is declared above the function: a later one might have no value yet when the function starts. */
function isOuterConstant({ scope, references, identifiers }: Scope.Variable, from: Scope.Scope): boolean {
  const { block } = from.variableScope;
  return (
    scope.variableScope !== from.variableScope &&
    (identifiers[0]?.range?.[0] ?? Infinity) < (block.range?.[0] ?? 0) &&
    references.every((reference) => !reference.isWrite() || reference.init)
  );
}

/** The `a` of every `a[i]` that lies in a loop of its own function. */
function indexedInLoops(program: Node): Set<Node> {
  const found = new Set<Node>();
  const visit = (node: Node, inLoop: boolean): void => {
    if (inLoop && node.type === 'MemberExpression' && node.computed) found.add(node.object);
    const inside = !FUNCTIONS.includes(node.type) && (inLoop || LOOPS.includes(node.type));
    // `flat` is several times slower.
    for (const field of Object.values(node) as unknown[]) {
      for (const child of (Array.isArray(field) ? field : [field]) as (Node | null | undefined)[])
        if (typeof child?.type === 'string') visit(child, inside);
    }
  };
  visit(program, false);
  return found;
}
