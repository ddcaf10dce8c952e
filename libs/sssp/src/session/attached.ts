/** What a worker keeps of the open graph, from the first job on. */
import { reversedGraph } from '@eic/hierarchy';
import type { PreparedGraph } from '@eic/hierarchy';
import { SerialCommunicator } from '@eic/parallel';
import type { Communicator } from '@eic/parallel';
import { allocateSearchMemory } from './full-search.js';
import type { SearchMemory } from './full-search.js';
import type { SearchOptions } from './options.js';
import { Searcher } from './searcher.js';

export class Attachment {
  /** The searcher of the last search. */
  current: Searcher;
  private readonly forward: Searcher;
  private backward?: Searcher;
  private alone?: Searcher;

  constructor(
    readonly graph: PreparedGraph,
    private readonly memory: SearchMemory,
    private readonly comm: Communicator,
  ) {
    this.current = this.forward = new Searcher(graph, memory, comm);
  }

  /** For a search that all workers share. One to the sources runs on the graph turned round. */
  choose({ reverse }: SearchOptions): Searcher {
    const { graph, memory, comm } = this;
    this.current =
      reverse && graph.csr.reverse
        ? (this.backward ??= new Searcher(reversedGraph(graph), memory, comm))
        : this.forward;
    return this.current;
  }

  /** For whole searches that this worker runs by itself, in arrays of its own. */
  serial(): Searcher {
    return (this.alone ??= new Searcher(
      this.graph,
      allocateSearchMemory(this.graph, 1),
      new SerialCommunicator(),
    ));
  }
}

/** The first job creates it. */
export function attached(comm: Communicator, create?: () => Attachment): Attachment {
  return comm.keep('attachment', () => {
    if (!create) throw new Error('no graph is attached');
    return create();
  });
}
