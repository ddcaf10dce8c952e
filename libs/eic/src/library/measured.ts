/** The rows of access or of a centrality, as the library gives them. All of it is copied, to outlive the graph. */
import { aborted } from '@eic/graph';
import { nextTurn } from '@eic/parallel';
import { attributionOf } from '../columns/features.js';
import type { MeasureRows, Measured } from '../columns/measure-rows.js';
import type { AccessOptions, Cell, Centrality } from '../public.js';
import { ROWS_PER_TURN } from './extras.js';

/** `entryAt` gives a row's own fields, to which `show` adds `columns`. */
export async function listMeasured<Entry extends { columns?: Record<string, Cell> }>(
  result: Measured,
  rows: MeasureRows,
  { show, geojson, signal }: Pick<AccessOptions, 'show' | 'geojson' | 'signal'>,
  entryAt: (row: number) => Entry,
): Promise<{ rows: Entry[] } & Pick<Centrality, 'geojson'>> {
  const listed: Entry[] = [];
  const features: ReturnType<MeasureRows['featureAt']>[] = [];
  for (let row = 0; row < result.vertices.length; row++) {
    if (row % ROWS_PER_TURN === ROWS_PER_TURN - 1) await nextTurn();
    if (signal?.aborted) throw aborted();
    const entry = entryAt(row);
    if (show) entry.columns = Object.fromEntries(rows.shownAt(result, row));
    listed.push(entry);
    if (geojson) features.push(rows.featureAt(result, row));
  }
  return {
    rows: listed,
    ...(geojson && { geojson: { type: 'FeatureCollection', ...attributionOf(rows), features } }),
  };
}
