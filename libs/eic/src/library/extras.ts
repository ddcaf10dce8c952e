/** What `show`, `sum` and `geojson` add to the library's results. All of it is copied, to outlive the graph. */
import { aborted, sliceRows } from '@eic/graph';
import type { Position, ResultRows, VertexIds } from '@eic/graph';
import { nextTurn } from '@eic/parallel';
import type { FoundRoute } from '@eic/runtime';
import type { Annotations } from '../columns/annotations.js';
import { attributionOf, routeFeature, treeFeatures } from '../columns/features.js';
import type { Cell, Feature, FeatureCollection, Route, SolveOptions } from '../public.js';
import type { Extras } from '../service/service.js';

export interface TreeExtras {
  /** By the rows of the result. */
  columns?: Record<string, Cell[]>;
  geojson?: FeatureCollection;
}

/** The event loop gets a turn after so many rows, which take a few milliseconds. */
export const ROWS_PER_TURN = 2048;

export function routeExtras(
  { annotations, places }: Extras,
  { pair, route }: FoundRoute,
  { ids, distancesOnly }: { ids: VertexIds; distancesOnly?: boolean },
): Pick<Route, 'columns' | 'geojson'> {
  const values = annotations
    ?.alongRoute(route.vertices)
    .map((cells, column) => annotations.valuesOf(column, distancesOnly ? cells.subarray(-1) : cells));
  return {
    ...(annotations && values && { columns: byName(annotations, values) }),
    ...(places && {
      geojson: { ...routeFeature({ ids, places, annotations }, route, pair), ...attributionOf(places) },
    }),
  };
}

export async function treeExtras(
  { annotations, places }: Extras,
  rows: ResultRows,
  { ids, source, reverse, signal }: { ids: VertexIds; source: Position } & SolveOptions,
): Promise<TreeExtras> {
  if (!annotations && !places) return {};
  const cellsOf = annotations?.overTree(rows, reverse);
  const values = (annotations?.headings ?? []).map((): Cell[] => []);
  const features: Feature[] = [];
  for (let begin = 0; begin < rows.positions.length; begin += ROWS_PER_TURN) {
    if (begin > 0) await nextTurn();
    if (signal?.aborted) throw aborted();
    const run = sliceRows(rows, begin, begin + ROWS_PER_TURN);
    const cells = cellsOf?.(run) ?? [];
    cells.forEach((own, column) => values[column].push(...(annotations?.valuesOf(column, own) ?? [])));
    if (places) features.push(...treeFeatures({ ids, places, annotations }, run, { cells, source, reverse }));
  }
  return {
    columns: annotations && byName(annotations, values),
    geojson: places && { type: 'FeatureCollection', ...attributionOf(places), features },
  };
}

function byName({ headings }: Annotations, values: readonly Cell[][]): Record<string, Cell[]> {
  return Object.fromEntries(headings.map(({ name }, column) => [name, values[column]]));
}
