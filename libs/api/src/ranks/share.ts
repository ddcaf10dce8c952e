/** A rank's part of the graph: it opens the file for itself, and checks only the blocks that it will read. */
import { existsSync } from 'node:fs';
import { checkSections, checkVertices, fingerprintOf, viewGraph } from '@eic/eicg';
import { badUsage, inFile } from '@eic/graph';
import type { Graph } from '@eic/graph';
import { isMapped } from '@eic/io';
import type { Member, Rank } from '@eic/parallel';
import { RankEngine } from '@eic/search';
import { isPlainEicg, openGraphFile } from '../solve/graph-file.js';

export interface Share {
  readonly rank: Rank;
  readonly graph: Graph;
  readonly engine: RankEngine;
  /** The same for the same file. */
  readonly fingerprint: number;
  /** Throws if this rank's arcs are damaged. It reads them all, so it waits until the ranks agree on the file. */
  readonly checkArcs: () => void;
}

export async function openShare(rank: Rank, path: string, check: boolean): Promise<Share> {
  try {
    // A file that is missing gets its own message below.
    if (path === '-' || (existsSync(path) && !isPlainEicg(path))) {
      throw badUsage('--mpi needs an .eicg file that is not compressed', 'Run "eic convert" first.');
    }
    const file = await openGraphFile(path);
    if (!isMapped(file.mapping)) throw badUsage('--mpi needs memory mapping, which is unavailable');
    if (check) checkSections(file, rank.rank === 0);
    const graph = viewGraph(file);
    const engine = new RankEngine(graph.network, rank);
    const checkArcs = (): void => {
      try {
        if (check) checkVertices(file, graph.network, engine.runs);
      } catch (error) {
        throw inFile(path, error);
      }
    };
    return { rank, graph, engine, fingerprint: fingerprintOf(file), checkArcs };
  } catch (error) {
    throw inFile(path, error);
  }
}

/** What a rank has opened, or why it could not. The first call sets it. */
export function openedBy(member: Member, opened?: Share | Error): Share | Error {
  return member.keep('share', () => opened ?? new Error('no graph is open'));
}

export function shareOfRank(member: Member): Share {
  const opened = openedBy(member);
  if (opened instanceof Error) throw opened;
  return opened;
}
