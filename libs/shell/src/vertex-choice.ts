/** The sources and targets that options name. Lists are read first, so a bad one fails before a graph is converted. */
import type { Command } from 'commander';
import { EicError, findIds } from '@eic/graph';
import type { Graph } from '@eic/graph';
import { integerIn, repeated } from './arguments.js';
import { checkStandardInput, readIds } from './id-lists.js';
import type { IdList } from './id-lists.js';

export interface VertexOptions {
  source?: string[];
  sources?: string;
  randomSources?: number;
  seed: number;
  target?: string[];
  targets?: string;
}

/** The part of a session that knows the vertices. Results are positions in vertex order. */
export interface VertexFinder {
  readonly graph: Graph;
  find(ids: readonly string[]): number[];
  randomSources(count: number, seed: number): number[];
}

/** The defaults are for the help text. */
export function withVertexOptions(command: Command, defaults: { sources: string; targets: string }): Command {
  return command
    .optionsGroup(`Sources (default: ${defaults.sources}):`)
    .option('-s, --source <id>', 'search from this vertex; repeatable', repeated)
    .option('--sources <file>', 'one id a line, or DIMACS .ss; - for standard input')
    .option('--random-sources <n>', 'n random vertices that have an edge', integerIn(1, 1 << 24))
    .option('--seed <n>', 'the seed for --random-sources', integerIn(0), 1)
    .optionsGroup(`Targets (default: ${defaults.targets}):`)
    .option('-t, --target <id>', 'a search stops once its targets are settled; repeatable', repeated)
    .option('--targets <file>', 'a list like that of --sources');
}

export class VertexChoice {
  private constructor(
    private readonly options: VertexOptions,
    private readonly sourceList?: IdList,
    private readonly targetList?: IdList,
  ) {}

  static async read(graphPath: string, options: VertexOptions): Promise<VertexChoice> {
    const { sources, targets } = options;
    checkStandardInput({ 'the graph': graphPath, '--sources': sources, '--targets': targets });
    const sourceList = sources === undefined ? undefined : await readIds(sources);
    return new VertexChoice(options, sourceList, targets === undefined ? undefined : await readIds(targets));
  }

  get sourceCount(): number {
    const { source = [], randomSources = 0 } = this.options;
    return source.length + (this.sourceList?.ids.length ?? 0) + randomSources;
  }

  /** In the order given, or undefined if none was. */
  sources(finder: VertexFinder): number[] | undefined {
    const { source, randomSources, seed } = this.options;
    const named = findNamed(finder, source, this.sourceList);
    return randomSources ? (named ?? []).concat(finder.randomSources(randomSources, seed)) : named;
  }

  targets(finder: VertexFinder): number[] | undefined {
    return findNamed(finder, this.options.target, this.targetList);
  }
}

function findNamed(finder: VertexFinder, ids?: readonly string[], list?: IdList): number[] | undefined {
  if (!ids && !list) return undefined;
  return finder.find(ids ?? []).concat(list ? findListed(finder, list) : []);
}

/** Blanks around an id count only where the graph has an id with them. */
export function findListed(finder: VertexFinder, { file, ids, lines }: IdList): number[] {
  const { ids: known } = finder.graph;
  const exact = findIds(known, ids);
  if (!exact.includes(-1)) return exact;
  const trimmed = ids.map((id, index) => (exact[index] === -1 ? id.trim() : id));
  try {
    return finder.find(trimmed);
  } catch (error) {
    if (!(error instanceof EicError)) throw error;
    throw error.at({ file, line: lines[findIds(known, trimmed).indexOf(-1)] });
  }
}
