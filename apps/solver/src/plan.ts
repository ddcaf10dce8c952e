/** Which searches to run, and which of their rows to keep. Vertices are positions in vertex order. */
import { idAt, quote } from '@eic/graph';
import type { Observer } from '@eic/graph';
import type { VertexChoice, VertexFinder } from '@eic/shell';

export interface Plan {
  /** The sources of each search. */
  searches: number[][];
  /** In vertex order, each once. Default: all vertices. */
  targets?: number[];
  /** Whether rows start with a `source` column. */
  withSource: boolean;
}

export function planSearches(
  finder: VertexFinder,
  choice: VertexChoice,
  { nearest = false, onNotice }: { nearest?: boolean } & Observer,
): Plan {
  const given = choice.sources(finder);
  const targets = choice.targets(finder);
  if (!given) onNotice?.(`no --source given, so it is the first vertex, ${quote(idAt(finder.graph.ids, 0))}`);
  const sources = given ?? [0];
  return {
    searches: nearest ? [[...new Set(sources)]] : sources.map((source) => [source]),
    targets: targets && [...new Set(targets)].sort((first, second) => first - second),
    withSource: nearest || sources.length > 1,
  };
}
