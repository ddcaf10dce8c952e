import { checkChecksums, checkStructure, viewGraph } from '@eic/eicg';
import { edgesOf, inFile } from '@eic/graph';
import { unmap } from '@eic/io';
import type { GraphFile } from './solve/graph-file.js';
import { startTeam, withTeam } from './teams.js';
import type { ThreadOptions } from './teams.js';

/** Less than this is checked sooner than workers start. */
const SMALL_FILE_BYTES = 4 << 20;

/** Throws unless every checksum and structural rule holds. Unmaps the file. */
export async function checkGraph(
  file: GraphFile,
  options: ThreadOptions = {},
): Promise<{ vertices: number; edges: number }> {
  try {
    return await withTeam(
      startTeam('solve', options, file.layout.fileBytes < SMALL_FILE_BYTES),
      async (team) => {
        await checkChecksums(file, team);
        await checkStructure(file, team);
        const { network } = viewGraph(file);
        return { vertices: network.vertexCount, edges: edgesOf(network) };
      },
    );
  } catch (error) {
    throw inFile(file.name, error);
  } finally {
    unmap(file.mapping);
  }
}
