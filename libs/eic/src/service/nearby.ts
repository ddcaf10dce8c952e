/** The closest targets and access, from a command's options to a planned question. */
import { Proximity } from '@eic/analysis';
import type { ProximityRequest } from '@eic/analysis';
import { badUsage, option } from '@eic/graph';
import { analysisRunner, isPlainEicg } from '@eic/runtime';
import { preparationFor } from '@eic/search';
import { MeasureRows } from '../columns/measure-rows.js';
import type { MeasureRowOptions, Measured } from '../columns/measure-rows.js';
import { canReadAgain } from '../files/can-read-again.js';
import { asksForChanges } from '../options/applicability.js';
import { optionsSentTo } from '../options/lookup.js';
import type { CommandOptions } from '../options/types.js';
import { RowChanges, refuseIdleComparison } from './comparison.js';
import { everyVertex } from './listed.js';
import type { Listed } from './listed.js';
import { settleMeasureOutput } from './measure-run.js';
import type { MeasureRun } from './measure-run.js';
import type { Extras, ExtrasOptions, Service } from './service.js';
import { tableQuestion } from './table.js';
import { VertexChoice } from './vertex-choice.js';
import type { Lists } from './vertex-choice.js';
import { withService } from './with-service.js';

export interface Nearby extends Extras {
  readonly service: Service;
  readonly sources: Listed;
  readonly targets: Listed;
  readonly proximity: Proximity;
  /** Under `compare`: the same question on the graph without its changes. */
  readonly before?: Nearby;
}

export type AccessRun = Nearby & MeasureRun;

type Wanted = ProximityRequest['wanted'];
type PairOptions = Pick<CommandOptions<'matrix'>, 'closest' | 'reached' | 'sum'>;

/** Whether a table has a row for each pair, and not one for each source. */
export function wantsPairs({ closest, reached, sum }: PairOptions): boolean {
  return closest !== undefined || reached === true || sum !== undefined;
}

export function pairsWanted({ closest, reached }: PairOptions, { annotations }: Extras): Wanted {
  return { kind: 'pairs', closest, reached, summed: annotations?.summedPlaces };
}

export function totalsWanted(
  { decay }: Pick<CommandOptions<'access'>, 'decay'>,
  { amounts }: Listed,
): Wanted {
  return { kind: 'totals', decay, amounts: amounts && Float64Array.from(amounts) };
}

export function requireLimit({ limit }: { limit?: number }): void {
  if (limit === undefined)
    throw badUsage(`access needs ${option('limit')}`, 'Give the distance within which a target counts.');
}

export function findPairs(
  path: string,
  options: CommandOptions<'matrix'>,
  take: (nearby: Nearby) => Promise<void>,
): Promise<void> {
  return findNearby(path, options, (extras) => pairsWanted(options, extras), take);
}

export function findAccess(
  path: string,
  given: CommandOptions<'access'>,
  take: (run: AccessRun) => Promise<void>,
): Promise<void> {
  const options = settleMeasureOutput('access', given);
  if (options.targetFile === undefined && options.targetIds === undefined)
    throw badUsage(`access needs ${option('targetFile')}`, 'Give the list of places to count.');
  requireLimit(options);
  refuseIdleComparison(options);
  if (options.amount !== undefined && (options.targetFile === undefined || options.targetIds))
    throw badUsage(
      `${option('amount')} needs every target to be a row of ${option('targetFile')}`,
      `Put the targets in a table with that column, and leave ${option('targetIds')} out.`,
    );
  return findNearby(
    path,
    options,
    (_, targets) => totalsWanted(options, targets),
    (nearby) => {
      const { before } = nearby;
      const comparison = before && { unchanged: before.service, counts: new RowChanges('total') };
      const measure = async (): Promise<Measured> => {
        const measured = await measureAccess(nearby);
        const totals = await before?.proximity.totals();
        if (totals) comparison?.counts.add(measured.measures[0].values, totals);
        return { ...measured, before: totals };
      };
      return take({ ...nearby, options, rows: accessRows(nearby.service, options), measure, comparison });
    },
  );
}

export function accessRows(
  { graph, solver }: Service,
  { show, geojson }: Pick<MeasureRowOptions, 'show' | 'geojson'>,
): MeasureRows {
  const opened = {
    graph,
    get columns() {
      return solver.columns;
    },
  };
  return new MeasureRows(opened, { key: 'source', measures: ['total'], show, geojson });
}

export async function measureAccess({
  sources,
  proximity,
}: Pick<Nearby, 'sources' | 'proximity'>): Promise<Measured> {
  const measures = [{ name: 'total', values: await proximity.totals() }];
  return {
    vertices: Int32Array.from(sources.positions),
    measures,
    labels: sources.labels,
    snapMetres: sources.snapMetres,
  };
}

/**
 * Only the graph can tell whether a question repays a hierarchy, and most of these do not. So an input that can be read
 * again is first converted without one.
 */
async function findNearby(
  path: string,
  given: (CommandOptions<'matrix'> | CommandOptions<'access'>) & ExtrasOptions,
  wanted: (extras: Extras, targets: Listed) => Wanted,
  take: (nearby: Nearby) => Promise<void>,
): Promise<void> {
  const said = new Set<string>();
  const onNotice = (notice: string): void => {
    if (!said.has(notice)) given.onNotice?.(notice);
    said.add(notice);
  };
  const options = { ...given, onNotice };
  const choice = await VertexChoice.read(path, options);
  const search = optionsSentTo('search', options);
  const question = tableQuestion(choice, search);
  const plan = async (lists: Lists & { service: Service }): Promise<Nearby> => {
    const { ids } = lists.service.solver.graph;
    const { service, sources = everyVertex(ids), targets = everyVertex(ids) } = lists;
    const extras = service.extras({ sum: options.sum });
    const proximity = await Proximity.plan(analysisRunner(service.solver), {
      sources: sources.positions,
      targets: targets.positions,
      options: service.withSplits(search),
      wanted: wanted(extras, targets),
      onProgress: options.onProgress,
    });
    return { ...extras, service, sources, targets, proximity };
  };
  const answers = (isTrial: boolean): Promise<boolean> => {
    const preparation = isTrial ? 'layout' : undefined;
    return withService(path, { ...options, question, preparation, named: choice.named }, async (opened) => {
      const nearby = await plan(await choice.placed(opened));
      if (isTrial && nearby.proximity.repaysHierarchy) return false;
      const unchanged = await opened.before();
      await take({ ...nearby, before: unchanged && (await plan(await choice.placedBefore(unchanged))) });
      return true;
    });
  };
  const mayContract = options.hierarchy !== false && preparationFor(question) === 'hierarchy';
  const inputs = [path, options.nodes ?? path, options.changes ?? path];
  const isTrial =
    mayContract && inputs.every(canReadAgain) && (asksForChanges(options) || !isPlainEicg(path));
  if (!(await answers(isTrial))) await answers(false);
}
