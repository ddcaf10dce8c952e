/** The sources and targets that options name. Lists are read first, so a bad one fails before a graph is converted. */

import type { Place } from '@eic/geo';
import { badUsage, idAt, option } from '@eic/graph';
import type { Position } from '@eic/graph';
import { readList } from '@eic/readers';
import type { IdList } from '@eic/readers';
import { randomSources } from '@eic/runtime';
import type { Solver } from '@eic/runtime';
import type { CommandOptions } from '../options/types.js';
import { requireSamePlaces } from './comparison.js';
import { checkLabels, findListed } from './listed-vertices.js';
import type { FoundList, ListOptions } from './listed-vertices.js';
import { surrounded } from './listed.js';
import type { Listed } from './listed.js';
import { PlaceNumbers, nearerEnds } from './place-numbers.js';
import type { Service } from './service.js';

type VertexOptions = ListOptions &
  Pick<
    CommandOptions<'solve'>,
    | 'sourceIds'
    | 'sourceFile'
    | 'randomSources'
    | 'seed'
    | 'targetIds'
    | 'targetFile'
    | 'by'
    | 'snap'
    | 'maxSnap'
    | 'nodes'
    | 'changes'
    | 'encoding'
    | 'tempDir'
  >;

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

export const NO_LIST = `${option('unknown')} applies only to the ids in a list, and none was given`;

export interface Lists {
  sources?: Listed;
  targets?: Listed;
}

export class VertexChoice {
  /** What the last graph made of the names. */
  private places: (readonly Place[])[] = [];
  private random?: Position[];

  private constructor(
    private readonly options: VertexOptions,
    private readonly sourceList?: IdList,
    private readonly targetList?: IdList,
  ) {}

  static async read(graphPath: string, options: VertexOptions): Promise<VertexChoice> {
    const { sourceFile, targetFile } = options;
    refuseSharedStandardInput(graphPath, {
      sourceFile,
      targetFile,
      nodes: options.nodes,
      changes: options.changes,
    });
    const sourceList = sourceFile === undefined ? undefined : await readList(sourceFile, 'sources', options);
    if (options.unknown && sourceFile === undefined && targetFile === undefined) options.onNotice?.(NO_LIST);
    return new VertexChoice(
      options,
      sourceList,
      targetFile === undefined ? undefined : await readList(targetFile, 'targets', options),
    );
  }

  /** At most: a list may have a header, or ids that are left out. */
  get sourceCount(): number {
    const { sourceIds = [], randomSources = 0 } = this.options;
    return sourceIds.length + (this.sourceList?.count ?? 0) + randomSources;
  }

  /** At most, too. Undefined if no target is named. */
  get targetCount(): number | undefined {
    const { targetIds } = this.options;
    return targetIds || this.targetList
      ? (targetIds?.length ?? 0) + (this.targetList?.count ?? 0)
      : undefined;
  }

  /** The vertices that the options name themselves. */
  get named(): string[] {
    const { sourceIds = [], targetIds = [] } = this.options;
    return [...sourceIds, ...targetIds];
  }

  /** Each list in the order given, or undefined if none was. The service that comes with them knows their places. */
  async placed<Workers extends Solver>(
    service: Service<Workers>,
  ): Promise<Lists & { service: Service<Workers> }> {
    const numbers = new PlaceNumbers(service.graph);
    const lists = await this.find(
      service,
      (places) => numbers.positionsOf(places),
      (position) => numbers.nameAt(position),
    );
    return { ...lists, service: service.splitAt(numbers) };
  }

  /** After `placed`: the same rows in the graph without its changes, which snaps places by itself. */
  async placedBefore<Workers extends Solver>(
    unchanged: Service<Workers>,
  ): Promise<Lists & { service: Service<Workers> }> {
    const again = new VertexChoice(
      { ...this.options, onNotice: undefined },
      this.sourceList,
      this.targetList,
    );
    // Sources are drawn among the vertices that have an edge, which the changes may alter.
    again.random = this.random;
    const lists = await again.placed(unchanged);
    requireSamePlaces(this.places.flat(), again.places.flat());
    return lists;
  }

  /** The same for questions that only vertices can answer. */
  listed(service: Service<Solver>): Promise<Lists> {
    return this.find(
      service,
      (places) => nearerEnds(places, this.options),
      (position) => idAt(service.graph.ids, position),
    );
  }

  private async find(
    service: Service<Solver>,
    positionsOf: (places: readonly Place[]) => Position[],
    nameAt: (position: Position) => string,
  ): Promise<Lists> {
    const { options, sourceList, targetList } = this;
    const { sourceIds, targetIds, randomSources: count, seed } = options;
    const { graph, solver } = service;
    const names = service.names(options);
    const lists: FoundList[] = [];
    this.places = [];
    const find = async (
      ids?: readonly string[],
      list?: IdList,
      amount?: string,
    ): Promise<[Position[], Listed]> => {
      const places = names.findPlaces(ids ?? []);
      const named = positionsOf(places);
      const found = list && (await findListed(names, list, { ...options, amount }));
      if (found) lists.push(found);
      this.places.push(places, found?.places ?? []);
      return [named, { ...found, positions: positionsOf(found?.places ?? []) }];
    };
    const from = await find(sourceIds, sourceList);
    const random = (this.random ??= count ? randomSources(graph, count, seed, solver.name) : []);
    const to = await find(targetIds, targetList, options.amount);
    checkLabels(lists, options);
    return {
      sources: (sourceIds ?? sourceList ?? count) ? surrounded(nameAt, ...from, random) : undefined,
      targets: (targetIds ?? targetList) ? surrounded(nameAt, ...to) : undefined,
    };
  }
}
