/** Reads from a build what programs can rely on. */
import { readFileSync } from 'node:fs';
import ts from 'typescript';

/**
 * Of each exported declaration: its own members, what it extends, its parameters, or its union's alternatives. A member
 * whose type spells out fields or words has an entry too, such as `ConvertOptions.format`.
 */
export function declaredNames(path: string): Record<string, string[]> {
  const file = ts.createSourceFile(path, readFileSync(path, 'utf8'), ts.ScriptTarget.Latest, true);
  const marked = ({ name, questionToken }) => `${name.getText()}${questionToken ? '?' : ''}`;
  const partsOf = (node) => {
    if (ts.isFunctionDeclaration(node))
      return node.parameters.map((each, index) => `${index}:${marked(each)}`);
    if (ts.isTypeAliasDeclaration(node) && node.type.typeName?.getText() === 'Pick')
      return spelledIn(node.type);
    if (ts.isTypeAliasDeclaration(node))
      return (node.type.types ?? [node.type]).map((type) => type.getText().replace(/\s+/g, ''));
    const bases = (node.heritageClauses ?? []).flatMap(({ types }) =>
      types.map(({ expression }) => `extends:${expression.getText()}`),
    );
    return [...bases, ...node.members.filter(({ name }) => name).map(marked)];
  };
  const exported = file.statements.filter(
    (node) => node.name && ts.getCombinedModifierFlags(node) & ts.ModifierFlags.Export,
  );
  const spelledIn = (node) => {
    if (ts.isStringLiteral(node)) return [node.getText()];
    const inner = node.getChildren().flatMap(spelledIn);
    return ts.isPropertySignature(node) ? [marked(node), ...inner] : inner;
  };
  const entries = exported.flatMap((node) => [
    [node.name.text, partsOf(node)],
    ...(node.members ?? [])
      .filter(({ name, type }) => name && type)
      .map(({ name, type }) => [`${node.name.text}.${name.getText()}`, spelledIn(type)])
      .filter(([, parts]) => parts.length > 0),
  ]);
  // Overloads share a name.
  const names = {};
  for (const [name, parts] of entries) names[name] = [...new Set([...(names[name] ?? []), ...parts])];
  return names;
}

export function flagsIn(help: string): string[] {
  return help.match(/(?<=^ {2})(-\w, )?--[\w-]+/gm).flatMap((names) => names.split(', '));
}

/** The way to each plain value, like `searches[].counters.pulls`. */
export function keysOf(value: unknown, way = ''): string[] {
  if (Array.isArray(value)) return [...new Set(value.flatMap((each) => keysOf(each, `${way}[]`)))];
  if (value === null || typeof value !== 'object') return [way];
  return Object.entries(value).flatMap(([key, each]) => keysOf(each, way ? `${way}.${key}` : key));
}

/** The lines that show an output's columns and their order: the first two, or all of DIMACS's without its measurements. */
export function columnsOf(output: string): string[] {
  if (output.includes('NUMPY')) return [/\{.*\}/.exec(output)[0]];
  const lines = output.split('\n').slice(0, -1);
  if (!output.startsWith('p ')) return lines.slice(0, 2);
  return lines.map((line) => line.replace(/^([tve]) [\d.]+$/, '$1 NUMBER'));
}
