import { option } from '@eic/core';
import { Places } from '@eic/eic/internal';
import type { Solver } from '@eic/eic/internal';

/** The vertices' coordinates, if an output needs them. */
export function placesFor(
  solver: Pick<Solver, 'graph' | 'columns'>,
  { outputFormat, report }: { outputFormat: string; report?: string },
): Places | undefined {
  const isGeoJson = outputFormat === 'geojson';
  const columns = (isGeoJson || report !== undefined) && solver.columns;
  return columns
    ? new Places(columns, solver.graph.ids, isGeoJson ? 'GeoJSON' : option('report'), {
        allowProjected: !isGeoJson,
      })
    : undefined;
}
