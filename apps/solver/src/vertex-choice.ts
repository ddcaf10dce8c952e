/** The sources and targets that options name. Lists are read first, so a bad one fails before a graph is converted. */

import { EicError, badUsage, findIds, option } from '@eic/core';
import type { Position } from '@eic/core';
import { readIds } from '@eic/eic/internal';
import type { CommandOptions, IdList, Solver } from '@eic/eic/internal';

type VertexOptions = Pick<
  CommandOptions<'solve'>,
  'sourceIds' | 'sourceFile' | 'randomSources' | 'seed' | 'targetIds' | 'targetFile'
>;

/** The part of a session that knows the vertices. */
export type VertexFinder = Pick<Solver, 'graph' | 'find' | 'randomSources'>;

/** Takes the path of each list, by its option's name. */
export function refuseSharedStandardInput(
  graphPath: string,
  lists: Record<string, string | undefined>,
): void {
  const readers = Object.keys(lists)
    .filter((name) => lists[name] === '-')
    .map((name) => option(name));
  const [first, second] = graphPath === '-' ? ['the graph', ...readers] : readers;
  if (second) throw badUsage(`${first} and ${second} cannot both be standard input`, 'Put one in a file.');
}

export class VertexChoice {
  private constructor(
    private readonly options: VertexOptions,
    private readonly sourceList?: IdList,
    private readonly targetList?: IdList,
  ) {}

  static async read(graphPath: string, options: VertexOptions): Promise<VertexChoice> {
    const { sourceFile, targetFile } = options;
    refuseSharedStandardInput(graphPath, { sourceFile, targetFile });
    const sourceList = sourceFile === undefined ? undefined : await readIds(sourceFile);
    return new VertexChoice(
      options,
      sourceList,
      targetFile === undefined ? undefined : await readIds(targetFile),
    );
  }

  get sourceCount(): number {
    const { sourceIds = [], randomSources = 0 } = this.options;
    return sourceIds.length + (this.sourceList?.ids.length ?? 0) + randomSources;
  }

  /** In the order given, or undefined if none was. */
  sources(finder: VertexFinder): Position[] | undefined {
    const { sourceIds, randomSources, seed } = this.options;
    const named = findNamed(finder, sourceIds, this.sourceList);
    return randomSources ? (named ?? []).concat(finder.randomSources(randomSources, seed)) : named;
  }

  targets(finder: VertexFinder): Position[] | undefined {
    return findNamed(finder, this.options.targetIds, this.targetList);
  }
}

function findNamed(finder: VertexFinder, ids?: readonly string[], list?: IdList): Position[] | undefined {
  if (!ids && !list) return undefined;
  return finder.find(ids ?? []).concat(list ? findListed(finder, list) : []);
}

/** Blanks around an id count only where the graph has an id with them. */
export function findListed(finder: VertexFinder, { file, ids, lines }: IdList): Position[] {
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
