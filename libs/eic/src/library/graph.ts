/** The library's graph. It checks each call's options, and hands the call to the file that answers it. */
import { aborted, allocate, badUsage, edgesOf } from '@eic/graph';
import { Session, Turns, received } from '@eic/runtime';
import type { GraphFile } from '@eic/runtime';
import { Places } from '../columns/places.js';
import type * as Public from '../public.js';
import { Service } from '../service/service.js';
import { findAccess } from './access.js';
import { listOfPairs, textOfId } from './arguments.js';
import { Calls } from './calls.js';
import { findCentrality } from './centrality.js';
import { withPlainChanges } from './changes.js';
import { checkOptions } from './check-options.js';
import { stateOfGraph } from './graph-state.js';
import type { GraphState } from './graph-state.js';
import { inHost } from './host.js';
import { IdIndex } from './id-index.js';
import { findIsochrones } from './isochrones.js';
import type { List } from './lists.js';
import { startUnshared } from './platform.js';
import { findRoutes } from './routes.js';
import { ofOneSearch } from './searches.js';
import { tableRows, wholeTable } from './tables.js';
import { findTree } from './trees.js';
import type { Sources } from './trees.js';
import { listenersOf, nowInLibraryWords } from './wording.js';

/**
 * A graph that is dropped without being closed still gives its workers and its mapping back. Its state is what is
 * watched, since a loop over rows may hold only that.
 */
const forgotten = new FinalizationRegistry<Calls>((calls) => void calls.close());

export class OpenGraph implements Public.Graph {
  readonly vertexCount: number;
  readonly edgeCount: number;
  readonly directed: boolean;
  readonly #state: GraphState;
  readonly #opening: Opening;

  private constructor(service: Service, ids: IdIndex, calls: Calls, opening: Opening) {
    const { csr } = service.graph;
    this.vertexCount = csr.vertexCount;
    this.edgeCount = edgesOf(csr);
    this.directed = csr.reverse !== undefined;
    this.#state = { service, ids, calls, tableTurns: new Turns(), analysisTurns: new Turns() };
    this.#opening = opening;
    stateOfGraph.set(this, this.#state);
    forgotten.register(this.#state, calls, this);
  }

  static async start(
    file: GraphFile,
    { threads, check, signal, onNotice, tempDir, hierarchy }: Public.OpenOptions,
  ): Promise<OpenGraph> {
    const session = await Session.start(received(file), {
      threads,
      check,
      onNotice,
      question: { wants: 'calls' },
      startUnshared,
    });
    try {
      const ids = await IdIndex.of(session.graph.ids);
      if (signal?.aborted) throw aborted();
      const index = {
        ids: ids.ids,
        findIds: (names: readonly string[]) => names.map((name) => ids.indexOf(name)),
      };
      const opening = { file, threads, check, onNotice, tempDir, hierarchy };
      return new OpenGraph(
        new Service(session, { index, onNotice }),
        ids,
        new Calls(() => session.close()),
        opening,
      );
    } catch (error) {
      await session.close();
      throw error;
    }
  }

  idAt(index: number): string {
    return this.#state.ids.idAt(index);
  }

  indexOf(id: Public.VertexId): number {
    return this.#state.ids.indexOf(id);
  }

  columns(): Public.Column[] {
    this.#state.calls.requireOpen();
    return this.#state.service.solver.columns.all.map(({ name, of, type }) => ({
      name,
      of,
      type: type === 'row' ? 'integer' : type,
    }));
  }

  nearest(latitude: number, longitude: number): { vertex: string; meters: number } {
    this.#state.calls.requireOpen();
    if (typeof latitude !== 'number' || typeof longitude !== 'number')
      throw badUsage('a latitude and a longitude must be numbers');
    const { position, meters } = nowInLibraryWords(() =>
      new Places(this.#state.service.solver.columns, this.#state.ids.ids, 'nearest').nearest(
        latitude,
        longitude,
      ),
    );
    return { vertex: this.idAt(position), meters };
  }

  solve(
    sources: Sources,
    given: Public.SolveOptions & { compare: Public.Graph; geojson: true },
  ): Promise<Public.WithGeoJson<Public.ComparedPaths>>;
  solve(
    sources: Sources,
    given: Public.SolveOptions & { compare: Public.Graph },
  ): Promise<Public.ComparedPaths>;
  solve(
    sources: Sources,
    given: Public.SolveOptions & { geojson: true },
  ): Promise<Public.WithGeoJson<Public.ShortestPaths>>;
  solve(sources: Sources, given?: Public.SolveOptions): Promise<Public.ShortestPaths>;
  async solve(sources: Sources, given: Public.SolveOptions = {}): Promise<Public.ShortestPaths> {
    this.#state.calls.requireOpen();
    return findTree(this.#state, sources, checkOptions('solve', given));
  }

  path(from: Public.VertexId, to: Public.VertexId, given: Public.Comparing): Promise<Public.ComparedRoute>;
  path(
    from: Public.VertexId,
    to: Public.VertexId,
    given: Public.RouteOptions & { geojson: true },
  ): Promise<Public.WithGeoJson<Public.Route> | undefined>;
  path(
    from: Public.VertexId,
    to: Public.VertexId,
    given?: Public.RouteOptions,
  ): Promise<Public.Route | undefined>;
  async path(
    from: Public.VertexId,
    to: Public.VertexId,
    given: Public.RouteOptions = {},
  ): Promise<Public.Route | undefined> {
    this.#state.calls.requireOpen();
    const options = checkOptions('path', given);
    const [route] = await findRoutes(this.#state, [textOfId(from), textOfId(to)], options, ofOneSearch(0));
    return route;
  }

  paths(pairs: Pairs, given: Public.Comparing): Promise<Public.ComparedRoute[]>;
  paths(
    pairs: Pairs,
    given: Public.RouteOptions & { geojson: true },
  ): Promise<(Public.WithGeoJson<Public.Route> | undefined)[]>;
  paths(pairs: Pairs, given?: Public.RouteOptions): Promise<(Public.Route | undefined)[]>;
  async paths(pairs: Pairs, given: Public.RouteOptions = {}): Promise<(Public.Route | undefined)[]> {
    this.#state.calls.requireOpen();
    const options = checkOptions('paths', given);
    return findRoutes(this.#state, listOfPairs(pairs).flat().map(textOfId), options);
  }

  matrix(
    from: List | undefined,
    to: List | undefined,
    given: Public.ByPairs,
  ): Promise<Public.SourceTargetPair[]>;
  matrix(
    from: Iterable<Public.VertexId>,
    to?: Iterable<Public.VertexId>,
    given?: Public.MatrixOptions,
  ): Promise<Float64Array[]>;
  async matrix(
    from?: List,
    to?: List,
    given: Public.PairOptions = {},
  ): Promise<Public.SourceTargetPair[] | Float64Array[]> {
    this.#state.calls.requireOpen();
    return wholeTable(this.#state, from, to, checkOptions('matrix', given));
  }

  matrixRows(
    from: List | undefined,
    to: List | undefined,
    given: Public.ByPairs,
  ): AsyncGenerator<Public.SourceTargetPair[]>;
  matrixRows(
    from: Iterable<Public.VertexId>,
    to?: Iterable<Public.VertexId>,
    given?: Public.MatrixOptions,
  ): AsyncGenerator<Float64Array>;
  async *matrixRows(
    from?: List,
    to?: List,
    given: Public.PairOptions = {},
  ): AsyncGenerator<Public.SourceTargetPair[] | Float64Array> {
    this.#state.calls.requireOpen();
    yield* tableRows(this.#state, from, to, checkOptions('matrixRows', given));
  }

  async access(to: List, given: Public.AccessOptions = {}): Promise<Public.Access> {
    this.#state.calls.requireOpen();
    return findAccess(this.#state, to ?? [], checkOptions('access', given));
  }

  async isochrone<Each>(
    from: Public.VertexId | List,
    given: Public.IsochroneOptions = {},
  ): Promise<Public.Isochrones<Each>> {
    this.#state.calls.requireOpen();
    return findIsochrones(this.#state, (from ?? []) as List, checkOptions('isochrone', given));
  }

  async centrality(given: Public.CentralityOptions = {}): Promise<Public.Centrality> {
    this.#state.calls.requireOpen();
    return findCentrality(this.#state, checkOptions('centrality', given));
  }

  async diameter(given: Public.CallOptions = {}): Promise<Public.Diameter> {
    this.#state.calls.requireOpen();
    const { signal, onProgress } = checkOptions('diameter', given);
    const stop = signal && allocate(Int32Array, 1);
    return this.#state.calls.run(signal, stop, async () =>
      (await import('../service/analyses.js')).diameterOf(this.#state.service.solver, { onProgress, stop }),
    );
  }

  async with(given: Public.ChangeOptions = {}): Promise<Public.Graph> {
    this.#state.calls.requireOpen();
    const { file, check, ...inherited } = this.#opening;
    const own = nowInLibraryWords(() => withPlainChanges(checkOptions('with', given)));
    const options = { ...inherited, ...own, ...(own.onNotice && listenersOf(own)) };
    // The host hears the signal itself. Failing sooner could leave a finished graph with nobody to close it.
    return this.#state.calls.run(undefined, undefined, async () =>
      OpenGraph.start(await inHost('change', { file, check, by: own.by }, options), options),
    );
  }

  close(): Promise<void> {
    forgotten.unregister(this);
    return this.#state.calls.close();
  }

  [Symbol.asyncDispose](): Promise<void> {
    return this.close();
  }
}

/** What a changed graph is made from, and the options that it inherits. */
type Opening = Pick<Public.OpenOptions, 'threads' | 'check' | 'onNotice' | 'tempDir' | 'hierarchy'> & {
  file: GraphFile;
};

type Pairs = Iterable<readonly [Public.VertexId, Public.VertexId]>;
