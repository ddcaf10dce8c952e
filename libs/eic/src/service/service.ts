/** An open graph that answers questions, in streams. The library's `Graph` and the commands are thin layers over it. */
import { addsInAnyOrder } from '@eic/analysis';
import type { EicgFile } from '@eic/eicg';
import { vertexPlace } from '@eic/geo';
import type { Place } from '@eic/geo';
import { Stopwatch, option, withSplits } from '@eic/graph';
import type { Graph, Observer, Pair, Position, Splits } from '@eic/graph';
import { streamRouteText, streamRoutes, streamTable, streamTreesAtPlaces } from '@eic/runtime';
import type {
  BatchRequest,
  FoundRoutes,
  SearchRequest,
  Session,
  Solver,
  TableRequest,
  TreeResult,
  WrittenRoutes,
} from '@eic/runtime';
import type { MethodName, SearchOptions, Tally } from '@eic/search';
import type { RouteText } from '@eic/writers';
import { Annotations } from '../columns/annotations.js';
import type { AnnotationOptions } from '../columns/annotations.js';
import { Places } from '../columns/places.js';
import type { PlaceNumbers } from './place-numbers.js';
import { SnapIndexes } from './snapping.js';
import { VertexNames } from './vertex-names.js';
import type { NamedGraph, NamingOptions } from './vertex-names.js';

/** What a result's rows are joined with. */
export interface Extras {
  readonly annotations?: Annotations;
  readonly places?: Places;
}

export interface ExtrasOptions extends AnnotationOptions {
  geojson?: boolean;
  /** The path of a map. */
  report?: string;
}

/** How the searches so far were answered. */
export interface PlanReport {
  /** The method that answered most of them. */
  method: MethodName;
  /** How many each method answered. A fallback shows here. */
  searches: Tally;
}

/** From this many cells on, a table on decimal weights takes long enough to mention the faster way. */
const LARGE_TABLE = { sources: 100, cells: 10_000 };

/** Under MPI it has another solver than a session, and finds only trees. */
export class Service<Workers extends Solver = Session> {
  private readonly stopwatch = new Stopwatch<'verify'>();
  /** By their options. Each remembers what it has found. */
  private readonly vertexNames = new Map<string, VertexNames>();
  private snapIndexes?: SnapIndexes;

  constructor(
    readonly solver: Workers,
    private readonly setting: Pick<Observer, 'onNotice'> & {
      /** The times of what came before the solver started. */
      ms?: { preprocess: number; open: number };
      /** Replaces the file's ids and a pass over them, for a caller that asks often. */
      index?: Pick<NamedGraph, 'ids' | 'findIds'>;
      numbers?: PlaceNumbers;
      splits?: Splits;
      /** The graph without its changes, which tells where places lay. */
      original?: EicgFile;
      before?: () => Promise<Service>;
    },
  ) {}

  /** Its ids also name the places of `splitAt`. */
  get graph(): Workers['graph'] {
    return this.named(this.solver.graph);
  }

  /** For reading all of it on this thread. */
  async wholeGraph(): Promise<Graph> {
    return this.named(await this.solver.wholeGraph());
  }

  get splits(): Splits | undefined {
    return this.setting.splits;
  }

  /** A service for one question, which takes the positions of these places wherever it takes those of vertices. */
  splitAt(numbers: PlaceNumbers): Service<Workers> {
    const splits = numbers.split();
    return splits ? new Service(this.solver, { ...this.setting, numbers, splits }) : this;
  }

  /**
   * Only under `compare`: a service on the graph without its changes, in which vertices have the same positions. Its
   * workers start on the first call. It knows no places inside edges, whose weights may differ there.
   */
  before(): Promise<Service> | undefined {
    return this.setting.before?.();
  }

  placeAt(position: Position): Place {
    return this.setting.numbers?.placeAt(position) ?? vertexPlace(position);
  }

  /** For a question that goes to the solver without passing through the service. */
  withSplits(options: SearchOptions): SearchOptions {
    const { splits } = this;
    return splits ? { ...options, splits } : options;
  }

  /** The phases so far, but for searching and writing. The workers may start, and add to `load`, only when needed. */
  get ms(): { preprocess: number; load: number; verify?: number } {
    const { preprocess = 0, open = 0 } = this.setting.ms ?? {};
    return { preprocess, load: open + this.solver.loadMs, ...this.stopwatch.ms };
  }

  get plan(): PlanReport {
    const { tally, firstPlan } = this.solver;
    const counts = (Object.entries(tally) as [MethodName, number][]).sort(
      (first, second) => second[1] - first[1],
    );
    return { method: counts.at(0)?.[0] ?? firstPlan?.method ?? 'eic', searches: { ...tally } };
  }

  get onNotice(): Observer['onNotice'] {
    return this.setting.onNotice;
  }

  names({ by, snap, maxSnap }: NamingOptions = {}): VertexNames {
    const { solver } = this;
    const { index = { ids: solver.graph.ids, file: solver.name }, onNotice } = this.setting;
    const key = `${snap} ${maxSnap} ${by === undefined ? '' : `by ${by}`}`;
    const names =
      this.vertexNames.get(key) ??
      new VertexNames(
        {
          ...index,
          get columns() {
            return solver.columns;
          },
          snapIndexes: () =>
            solver.columns &&
            (this.snapIndexes ??= new SnapIndexes(solver.graph, solver.columns, this.setting.original)),
        },
        { by, snap, maxSnap, onNotice },
      );
    this.vertexNames.set(key, names);
    return names;
  }

  /** It refuses what the graph cannot give, so it is called before any search. */
  extras(options: ExtrasOptions): Extras {
    const { solver } = this;
    const { geojson = false, report } = options;
    const annotations = Annotations.of(solver, options, this.splits);
    const columns = (geojson || report !== undefined) && solver.columns;
    if (!columns) return { annotations };
    const purpose = geojson ? 'GeoJSON' : option('report');
    return {
      annotations,
      places: new Places(columns, this.graph.ids, purpose, { allowProjected: !geojson }),
    };
  }

  /** One search for each list of sources. A result is valid until the next is asked for, or the loop is left. */
  async *trees(
    searches: Iterable<readonly Position[]>,
    { verify, ...request }: SearchRequest & { verify?: boolean },
  ): AsyncGenerator<TreeResult> {
    const { solver, splits } = this;
    const results = splits
      ? streamTreesAtPlaces(solver, [...searches], { ...request, splits })
      : solver.trees(searches, request);
    for await (const result of results) {
      if (verify) await this.stopwatch.time('verify', () => result.verify());
      yield result;
    }
  }

  /** Runs of routes, in the order of their pairs. */
  routes(this: Service, pairs: readonly Pair[], request: BatchRequest): AsyncGenerator<FoundRoutes> {
    return streamRoutes(this.solver, pairs, { ...request, options: this.withSplits(request.options) });
  }

  /** The same runs, as rows of text. */
  routeText(
    this: Service,
    pairs: readonly Pair[],
    request: BatchRequest & { text: RouteText },
  ): AsyncGenerator<WrittenRoutes> {
    return streamRouteText(this.solver, pairs, { ...request, options: this.withSplits(request.options) });
  }

  /** Pieces of whole rows, in the order of their sources. */
  table(this: Service, given: TableRequest): AsyncGenerator<Uint8Array> {
    const request = { ...given, options: this.withSplits(given.options) };
    const { sources, targets, options } = request;
    const { csr } = this.graph;
    const hierarchy = this.solver.hierarchyFor(options);
    const cells = sources.length * (targets?.length ?? csr.vertexCount);
    const isLarge = sources.length >= LARGE_TABLE.sources && cells >= LARGE_TABLE.cells;
    if (isLarge && hierarchy?.potentials && !hierarchy.core && !csr.quantum) {
      this.setting.onNotice?.(
        `these weights are added edge by edge, to stay exact: converting with ${option('quantize', 'auto')} rounds them, and makes a large table many times faster`,
      );
    }
    return options.reverse && !addsInAnyOrder(csr, this.splits)
      ? this.reversedTable(request)
      : streamTable(this.solver, request);
  }

  private named<Viewed extends Graph>(graph: Viewed): Viewed {
    const { splits } = this;
    return splits ? { ...graph, ids: withSplits(graph.ids, splits) } : graph;
  }

  private async *reversedTable(this: Service, request: TableRequest): AsyncGenerator<Uint8Array> {
    yield* (await import('./analyses.js')).streamReversedTable(this.solver, request);
  }
}
