import type { EdgeSink } from '@eic/graph';
import { throughTemporary } from '../solve/graph-file.js';
import type { GraphFile } from '../solve/graph-file.js';
import { startTeam, withTeam } from '../teams.js';
import { SMALL_EDGE_COUNT, buildFile } from './build.js';
import type { BuildOptions } from './build.js';

/** Builds a graph from edges that `feed` has at hand, and maps it. */
export async function openEdges(
  edgeCount: number,
  options: BuildOptions,
  feed: (sink: EdgeSink) => void,
): Promise<GraphFile> {
  const start = performance.now();
  const file = await throughTemporary(options.tempDir, (writer) =>
    withTeam(startTeam('convert', options, edgeCount <= SMALL_EDGE_COUNT), (team) =>
      buildFile(
        team,
        options,
        (produce) => produce(writer),
        (sink) => Promise.resolve(feed(sink)),
      ),
    ),
  );
  return { ...file, name: 'the graph', preprocessMs: performance.now() - start };
}
