/** Spreads many searches over a session's workers, each of which runs whole ones, and streams the results in order. */
import { allocate, toVertex } from '@eic/graph';
import type { Observer, Position, VertexIds } from '@eic/graph';
import { laneCount, streamInOrder } from '@eic/parallel';
import type { WorkerPool } from '@eic/parallel';
import type { Plan, SearchOptions } from '@eic/search';
import type { MatrixText } from '@eic/writers';
import { tableJob } from './jobs.js';
import type { Tallied } from './jobs.js';
import type { Session } from './session.js';

/** A task should outlast its messages: about this many arcs' worth of searches, if that leaves enough tasks. */
const ARCS_PER_TASK = 1 << 21;
const CELLS_PER_TASK = 1 << 18;
const TASKS_PER_LANE = 8;

let tableCount = 0;

export interface BatchRequest extends Pick<Observer, 'onProgress'> {
  options: SearchOptions;
}

export interface TableRequest extends BatchRequest {
  sources: readonly Position[];
  /** Default: all vertices. */
  targets?: readonly Position[];
  /** As lines of text, instead of float64. */
  text?: MatrixText;
  /** What the text calls each source, in place of its id. Workers must be able to share it. */
  labels?: VertexIds;
  /**
   * A piece is valid only until the next is asked for, and may be shorter than its buffer. Shared memory is freed late,
   * so without this even pieces that are dropped pile up.
   */
  transient?: boolean;
}

/** Each piece holds whole rows. */
export async function* streamTable(session: Session, request: TableRequest): AsyncGenerator<Uint8Array> {
  const { graph } = session;
  const { sources, options, text, labels, transient } = request;
  const targets = request.targets && allocate(Int32Array, request.targets.length);
  request.targets?.forEach(
    (position, column) => ((targets as Int32Array)[column] = toVertex(graph, position)),
  );
  const planned = session.plan({ wants: 'table', count: sources.length, targets: targets?.length, options });
  const table = { id: tableCount++, attempts: planned.attempts, targets, options, text };
  const rooms: Uint8Array[] = [];
  let row = 0;
  const pieces = inTasks(session, planned, {
    ...request,
    items: sources,
    maxItems: CELLS_PER_TASK / (targets?.length ?? graph.csr.vertexCount),
    run(pool, part) {
      const named = labels && { labels, cells: part.map(() => row++) };
      return pool.any(tableJob, { ...table, sources: part, named, room: rooms.pop() });
    },
  });
  for await (const { answer } of pieces) {
    yield answer;
    if (transient) rooms.push(new Uint8Array(answer.buffer));
  }
}

interface Batch<Item, Answer> extends BatchRequest {
  items: readonly Item[];
  /** The most in a task, besides what their cost allows. */
  maxItems?: number;
  run: (pool: WorkerPool, part: Item[]) => Promise<Tallied<Answer>>;
}

export async function* inTasks<Item, Answer>(
  session: Session,
  { reads, arcsPerSearch, together }: Plan,
  { items, maxItems = Infinity, run, onProgress }: Batch<Item, Answer>,
): AsyncGenerator<{ answer: Answer; part: Item[] }> {
  const pool = await session.searchers(reads, items.length * arcsPerSearch);
  const lanes = laneCount(pool);
  const most = Math.min(maxItems, ARCS_PER_TASK / arcsPerSearch, items.length / lanes / TASKS_PER_LANE);
  // Sharing a pass must not leave a worker idle.
  const size = Math.min(together * Math.ceil(most / together), Math.ceil(items.length / pool.size));
  let done = 0;
  const results = streamInOrder<Item[], Tallied<Answer>>(lanes, {
    prepare: (_, index) =>
      index * size < items.length ? items.slice(index * size, (index + 1) * size) : undefined,
    run: (part) => run(pool, part),
  });
  for await (const { task: part, result } of results) {
    yield { answer: session.answerOf(result), part };
    onProgress?.({ phase: 'search', unit: 'searches', done: (done += part.length), total: items.length });
  }
}
