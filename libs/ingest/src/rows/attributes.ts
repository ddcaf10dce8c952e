/** The Python dictionaries that NetworkX writes after an edge: `{'weight': 2.5, 'kind': 'road'}`. */

const TOKENS = /'(?:[^'\\]|\\.)*'|"(?:[^"\\]|\\.)*"|[[\]{}(),:]|[^\s[\]{}(),:'"]+/g;

/** The text of each top-level value, without quotes or a NumPy wrapper. Undefined if this is no whole dictionary. */
export function parseAttributes(text: string): Map<string, string> | undefined {
  const attributes = new Map<string, string>();
  const tokens = text.match(TOKENS) ?? [];
  let depth = 0;
  let entry: string[] = [];
  for (const token of tokens) {
    if ('}])'.includes(token)) depth--;
    if (depth === 0 || (depth === 1 && token === ',')) {
      const value = entry
        .slice(2)
        .join('')
        .replace(/^(?:np|numpy)\.\w+\((.*)\)$/, '$1');
      if (entry[1] === ':') attributes.set(unquoted(entry[0]), value === 'None' ? '' : unquoted(value));
      else if (entry.length > 0) return undefined;
      entry = [];
    } else {
      entry.push(token);
    }
    if ('{[('.includes(token)) depth++;
  }
  return depth === 0 && tokens[0] === '{' && tokens.at(-1) === '}' ? attributes : undefined;
}

function unquoted(token: string): string {
  return token.replace(/^(['"])(.*)\1$/, '$2');
}
