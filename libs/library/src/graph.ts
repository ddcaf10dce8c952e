/** The library's graph: a session behind a queue, so that calls may overlap, be aborted, or come too late. */
import { Session, streamMatrix } from '@eic/api';
import type { GraphFile } from '@eic/api';
import { EicError, aborted, badUsage, edgesOf } from '@eic/graph';
import { checkOptions, listOf } from './arguments.js';
import { IdIndex } from './id-index.js';
import { Paths } from './paths.js';
import type * as Public from './public.js';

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
    const { network } = session.graph;
    this.vertexCount = network.vertexCount;
    this.edgeCount = edgesOf(network);
    this.directed = network.reverse !== undefined;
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
    options: Public.SolveOptions = {},
  ): Promise<Public.ShortestPaths> {
    this.#admit(options);
    const { algorithm, limit, stableParents, verify } = options;
    const from = this.#find(sources);
    const targets = options.targets === undefined ? undefined : this.#find(options.targets);
    if (from.length === 0) throw badUsage('a search needs at least one source');
    return this.#enqueue(options, async (session, stop) => {
      const { ms } = await oneSearch(options, () =>
        session.search(from, { algorithm, limit, targets, stableParents, stop }),
      );
      if (verify) await session.verify();
      return new Paths(this.#ids, session.result.local ?? (await session.result.rows()), from[0], ms);
    });
  }

  async path(
    from: Public.VertexId,
    to: Public.VertexId,
    options: Public.PathOptions = {},
  ): Promise<Public.Route | undefined> {
    this.#admit(options);
    const { algorithm, stableParents } = options;
    const ends = [this.#ids.find(from), this.#ids.find(to)] as const;
    const { vertices, distances } = await this.#enqueue(options, (session, stop) =>
      oneSearch(options, () => session.route(...ends, { algorithm, stableParents, stop })),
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
    options: Public.MatrixOptions = {},
  ): Promise<Float64Array[]> {
    this.#admit(options);
    const { algorithm, limit, onProgress, signal } = options;
    const sources = this.#find(from);
    const targets = to === undefined ? undefined : this.#find(to);
    const width = targets?.length ?? this.vertexCount;
    if (width === 0) return sources.map(() => new Float64Array(0));
    return this.#enqueue(options, async (session, stop) => {
      const rows: Float64Array[] = [];
      await streamMatrix(
        session,
        { sources, targets, algorithm, limit, stop, onProgress, text: false },
        (bytes) => {
          if (signal?.aborted) throw aborted();
          const table = new Float64Array(bytes.buffer);
          for (let at = 0; at < table.length; at += width) rows.push(table.subarray(at, at + width));
        },
      );
      return rows;
    });
  }

  close(): Promise<void> {
    forgotten.unregister(this);
    return (this.#closing ??= releaser(this.#session, this.#queue)());
  }

  #admit(options: object): void {
    if (this.#closing) throw new EicError('CLOSED', 'the graph has been closed');
    checkOptions(options);
  }

  #find(ids: Public.VertexId | Iterable<Public.VertexId>): number[] {
    return listOf(ids).map((id) => this.#ids.find(id));
  }

  /** An aborted call fails at once. Its work stops at the next step, and the queue waits for that. */
  #enqueue<T>(
    { signal }: Public.CallOptions,
    work: (session: Session, stop?: Int32Array) => Promise<T>,
  ): Promise<T> {
    // An iterable of ids is the caller's code, and may have closed the graph.
    this.#admit({});
    if (signal?.aborted) throw aborted();
    const stop = signal && new Int32Array(new SharedArrayBuffer(4));
    return new Promise((resolve, reject) => {
      const abort = (): void => {
        if (stop) Atomics.store(stop, 0, 1);
        reject(aborted());
      };
      signal?.addEventListener('abort', abort);
      this.#queue.tail = this.#queue.tail
        .then(() => (signal?.aborted ? undefined : work(this.#session, stop).then(resolve, reject)))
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
