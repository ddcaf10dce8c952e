/** The library's graph: a session behind a queue, so that calls may overlap, be aborted, or come too late. */
import { EicError, aborted, badUsage, edgesOf } from '@eic/core';
import type { Position } from '@eic/core';
import type { GraphFile } from '@eic/eicg';
import { Session, streamMatrix } from '@eic/sssp';
import type { SearchOptions } from '@eic/sssp';
import { optionsSentTo } from '../options/lookup.js';
import { listOfIds } from './arguments.js';
import { checkOptions } from './check-options.js';
import { IdIndex } from './id-index.js';
import { Paths } from './paths.js';
import { inLibraryWords } from './wording.js';
import type * as Public from '../public.js';

/** A graph that is dropped without being closed still gives its workers and its mapping back. */
const forgotten = new FinalizationRegistry<() => Promise<void>>((release) => void release());

interface Queue {
  tail: Promise<unknown>;
}

/** Holds no reference to the graph, which could otherwise never be collected. */
function releaser(session: Session, queue: Queue): () => Promise<void> {
  return () => queue.tail.then(() => session.close());
}

export class OpenGraph implements Public.Graph {
  readonly vertexCount: number;
  readonly edgeCount: number;
  readonly directed: boolean;
  readonly #session: Session;
  readonly #ids: IdIndex;
  readonly #queue: Queue = { tail: Promise.resolve() };
  #closing?: Promise<void>;

  private constructor(session: Session, ids: IdIndex) {
    const { csr } = session.graph;
    this.vertexCount = csr.vertexCount;
    this.edgeCount = edgesOf(csr);
    this.directed = csr.reverse !== undefined;
    this.#session = session;
    this.#ids = ids;
    forgotten.register(this, releaser(session, this.#queue), this);
  }

  static async start(file: GraphFile, { threads, check, signal }: Public.OpenOptions): Promise<OpenGraph> {
    const session = await Session.start(file, { threads, check, inBackground: true });
    try {
      const ids = await IdIndex.of(session.graph.ids);
      if (signal?.aborted) throw aborted();
      return new OpenGraph(session, ids);
    } catch (error) {
      await session.close();
      throw error;
    }
  }

  idAt(index: number): string {
    return this.#ids.idAt(index);
  }

  indexOf(id: Public.VertexId): number {
    return this.#ids.indexOf(id);
  }

  async solve(
    sources: Public.VertexId | Iterable<Public.VertexId>,
    given: Public.SolveOptions = {},
  ): Promise<Public.ShortestPaths> {
    this.#requireOpen();
    const options = checkOptions('solve', given);
    const from = this.#find(sources);
    const targets = options.targets === undefined ? undefined : this.#find(options.targets);
    if (from.length === 0) throw badUsage('a search needs at least one source');
    return this.#enqueue(options, async (session, search) => {
      const { ms } = await oneSearch(options, () => session.search(from, { ...search, targets }));
      if (options.verify) await session.verify();
      return new Paths(this.#ids, session.result.local ?? (await session.result.rows()), from[0], ms);
    });
  }

  async path(
    from: Public.VertexId,
    to: Public.VertexId,
    given: Public.PathOptions = {},
  ): Promise<Public.Route | undefined> {
    this.#requireOpen();
    const options = checkOptions('path', given);
    const ends = [this.#ids.find(from), this.#ids.find(to)] as const;
    const { vertices, distances } = await this.#enqueue(options, (session, search) =>
      oneSearch(options, () => session.route(...ends, search)),
    );
    if (vertices.length === 0) return undefined;
    return {
      distance: distances[distances.length - 1],
      vertices: vertices.map((index) => this.idAt(index)),
      distances: Float64Array.from(distances),
    };
  }

  async matrix(
    from: Iterable<Public.VertexId>,
    to?: Iterable<Public.VertexId>,
    given: Public.MatrixOptions = {},
  ): Promise<Float64Array[]> {
    this.#requireOpen();
    const options = checkOptions('matrix', given);
    const { onProgress, signal } = options;
    const sources = this.#find(from);
    const targets = to === undefined ? undefined : this.#find(to);
    const width = targets?.length ?? this.vertexCount;
    if (width === 0) return sources.map(() => new Float64Array(0));
    return this.#enqueue(options, async (session, search) => {
      const rows: Float64Array[] = [];
      await streamMatrix(session, { sources, targets, options: search, onProgress, text: false }, (bytes) => {
        if (signal?.aborted) throw aborted();
        const table = new Float64Array(bytes.buffer);
        for (let at = 0; at < table.length; at += width) rows.push(table.subarray(at, at + width));
      });
      return rows;
    });
  }

  close(): Promise<void> {
    forgotten.unregister(this);
    return (this.#closing ??= releaser(this.#session, this.#queue)());
  }

  #requireOpen(): void {
    if (this.#closing) throw new EicError('CLOSED', 'the graph has been closed');
  }

  #find(ids: Public.VertexId | Iterable<Public.VertexId>): Position[] {
    return listOfIds(ids).map((id) => this.#ids.find(id));
  }

  /** An aborted call fails at once. Its work stops at the next step, and the queue waits for that. */
  #enqueue<T>(
    options: Public.SearchOptions,
    work: (session: Session, search: SearchOptions) => Promise<T>,
  ): Promise<T> {
    const { signal } = options;
    // An iterable of ids is the caller's code, and may have closed the graph.
    this.#requireOpen();
    if (signal?.aborted) throw aborted();
    const stop = signal && new Int32Array(new SharedArrayBuffer(4));
    const run = (): Promise<T> =>
      inLibraryWords(() => work(this.#session, { ...optionsSentTo('search', options), stop }));
    return new Promise((resolve, reject) => {
      const abort = (): void => {
        if (stop) Atomics.store(stop, 0, 1);
        reject(aborted());
      };
      signal?.addEventListener('abort', abort);
      this.#queue.tail = this.#queue.tail
        .then(() => (signal?.aborted ? undefined : run().then(resolve, reject)))
        .finally(() => signal?.removeEventListener('abort', abort));
    });
  }
}

async function oneSearch<T>({ onProgress }: Public.CallOptions, search: () => Promise<T>): Promise<T> {
  onProgress?.({ phase: 'search', unit: 'searches', done: 0, total: 1 });
  const result = await search();
  onProgress?.({ phase: 'search', unit: 'searches', done: 1, total: 1 });
  return result;
}
