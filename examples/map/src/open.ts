/** From a file or a URL to all that the page needs of a graph. */
import { EicError, openGraph } from 'eic/browser';
import type { Graph } from 'eic/browser';
import { Problem } from './problem.js';
import { StreetLayer } from './street-layer.js';
import type { Overview } from './streets.worker.js';
import { findUnit } from './units.js';
import type { Unit } from './units.js';

export interface Network extends Overview {
  readonly name: string;
  readonly graph: Graph;
  readonly layer: StreetLayer;
  readonly unit: Unit;
}

/** `report` hears what is being done, and the share of it that is done if that is known. */
export async function openNetwork(
  source: File | string,
  signal: AbortSignal,
  report: (work: string, share?: number) => void,
): Promise<Network> {
  const name = typeof source === 'string' ? source.slice(source.lastIndexOf('/') + 1) : source.name;
  report(`Reading ${name}…`);
  const graph = await openGraph(source, {
    signal,
    onProgress: ({ done, total }) => report(`Reading ${name}…`, total && done / total),
  });
  const layer = new StreetLayer();
  const stop = (): void => layer.close();
  signal.addEventListener('abort', stop);
  try {
    signal.throwIfAborted();
    requireCoordinates(graph, name);
    report(`Drawing the streets of ${name}…`);
    const overview = await layer.read(source);
    const unit = await findUnit(graph, overview.sample, signal);
    signal.throwIfAborted();
    return { ...overview, name, graph, layer, unit };
  } catch (error) {
    closeNetwork({ graph, layer });
    throw error;
  } finally {
    signal.removeEventListener('abort', stop);
  }
}

export function closeNetwork({ graph, layer }: Pick<Network, 'graph' | 'layer'>): void {
  layer.close();
  void graph.close();
}

function requireCoordinates(graph: Graph, name: string): void {
  try {
    graph.nearest(0, 0);
  } catch (error) {
    if (!(error instanceof EicError) || error.code !== 'BAD_USAGE') throw error;
    throw new Problem(
      `${name} has no coordinates in degrees, so it cannot be drawn on a map.`,
      'Convert it again with --nodes FILE, a table that gives each vertex its lat and lon.',
    );
  }
}
