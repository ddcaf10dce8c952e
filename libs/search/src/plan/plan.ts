/** The one place that decides how a question is answered. No choice here changes a distance. */
import { GRAPH_PARTS, knobs } from '@eic/graph';
import type { GraphPart, Knobs, Preparation } from '@eic/graph';
import type { Kernel } from '../common/kernel.js';
import { KERNELS } from './kernels.js';
import type { KernelName, MethodName, Situation } from './kernels.js';
import type { Question, Traits } from './question.js';

export interface Attempt {
  readonly kernel: KernelName;
  /** The work after which it gives up. */
  readonly budget: number;
}

export interface Plan {
  /** That of the first attempt. */
  readonly method: MethodName;
  /** Each is the fallback of the one before, and the last never gives up. */
  readonly attempts: readonly Attempt[];
  /** Worth trying on the calling thread, before a worker has started or the file is checked. */
  readonly beforeWorkers?: Attempt;
  /** The parts of the graph to check ahead. Any other block is checked when it is read. */
  readonly reads: readonly GraphPart[];
  /** How many workers the whole question repays. With none, it runs on the calling thread. */
  readonly workers: 'none' | 'one' | 'all';
  /** About the cost of one search, in arcs of a plain one. */
  readonly arcsPerSearch: number;
  /** How many searches cost no more together than one. */
  readonly together: number;
}

/**
 * One search of a smaller file ends sooner without workers, each of which must start, compile the kernels and stop.
 * A later search finds the file checked and the kernels compiled, and so counts for a share of the first.
 */
const WITHOUT_WORKERS = { bytes: 192 << 20, laterSearch: 0.5 };
/** The same for a graph whose questions are unknown, and may be many. */
const SMALL_FILE_BYTES = 16 << 20;
/** A smaller file is checked whole sooner than a question checks the blocks that it reads. */
const CHECK_ON_READ_FROM = 16 << 20;
/** So many routes are tried before the file is checked. */
const FEW_ROUTES = 8;

const SEARCHES_TO_REPAY_CONTRACTION = 64;

const ANSWERS: Record<Kernel['finds'], readonly Question['wants'][]> = {
  route: ['routes'],
  rows: ['table'],
  ball: ['trees', 'routes', 'table'],
  tree: ['trees', 'routes', 'table', 'any', 'calls'],
};

export function situationOf(traits: Traits, question: Question, limits: Knobs = knobs): Situation {
  const { wants, count = 1, targets, labelled, options } = question;
  const algorithm = options?.algorithm ?? 'eic';
  // In Node 20, fields after a leading spread take ten times as long, which shows in a call of a few microseconds.
  const asked = { algorithm, wants, count, targets, labelled, localArcs: limits.localArcs };
  return Object.assign({}, traits, options, asked);
}

export function plan(traits: Traits, question: Question, limits: Knobs = knobs): Plan {
  const situation = situationOf(traits, question, limits);
  const { wants, count } = situation;
  const attempts = attemptsIn(situation);
  const entries = attempts.map(({ kernel }) => KERNELS[kernel]);
  const [first] = entries;

  const isLarge = traits.bytes >= (limits.checkOnReadBytes ?? CHECK_ON_READ_FROM);
  const isOpenEnded = wants === 'any' || wants === 'calls';
  const read = entries.flatMap(({ reads }) => reads?.(situation) ?? 'arcs');
  const reads = GRAPH_PARTS.filter(
    (part) =>
      !isLarge ||
      isOpenEnded ||
      part === 'vertices' ||
      read.includes(part) ||
      (part === 'arcs' && question.verify),
  );

  const unchecked = isLarge && isSmallQuestion(traits, question) ? first.budgetUnchecked : undefined;
  const beforeWorkers =
    unchecked === undefined
      ? undefined
      : { kernel: attempts[0].kernel, budget: Math.min(attempts[0].budget, unchecked / count) };

  const arcsPerSearch = Math.min(traits.arcs, first.arcsPerSearch?.(situation) ?? Infinity);
  const later = ((count - 1) * WITHOUT_WORKERS.laterSearch * arcsPerSearch) / Math.max(1, traits.arcs);
  const isSmall =
    question.count === undefined
      ? traits.bytes < SMALL_FILE_BYTES
      : traits.bytes * (1 + later) < WITHOUT_WORKERS.bytes;
  return {
    method: first.method,
    attempts,
    beforeWorkers,
    reads,
    // After an attempt on the calling thread, V8 would keep there the code that it compiled for checking views.
    workers: !isSmall || beforeWorkers ? 'all' : wants === 'calls' ? 'one' : 'none',
    arcsPerSearch,
    together: first.together?.(situation) ?? 1,
  };
}

function attemptsIn(situation: Situation): Attempt[] {
  const attempts: Attempt[] = [];
  // Where sums are exact, a route's head start is added afterwards.
  const hasHeadStarts =
    situation.splits !== undefined && !(situation.wants === 'routes' && situation.exactSums);
  for (const name of Object.keys(KERNELS) as KernelName[]) {
    const entry = KERNELS[name];
    if (!ANSWERS[entry.kernel.finds].includes(situation.wants) || !entry.suits(situation)) continue;
    if (hasHeadStarts && !entry.takesHeadStarts?.(situation)) continue;
    const budget = entry.budget?.(situation) ?? Infinity;
    attempts.push({ kernel: name, budget });
    if (budget === Infinity && !entry.mayGiveUp?.(situation)) break;
  }
  return attempts;
}

/** Whether it may well read only a few blocks. Turning a directed graph round takes a pass over its vertices. */
function isSmallQuestion(
  { directed }: Traits,
  { wants, count = Infinity, everyRow, verify, options }: Question,
): boolean {
  if (wants === 'routes') return count <= FEW_ROUTES;
  return wants === 'trees' && count === 1 && !everyRow && !verify && !(directed && options?.reverse);
}

/** Whether every worker takes part in the attempt. Otherwise it runs on one, beside other searches. */
export function takesAllWorkers({ kernel }: Attempt): boolean {
  return KERNELS[kernel].kernel.finds === 'tree';
}

/** Each worker then holds a tree of its own, of about 20 bytes a vertex. */
const MAX_VERTICES_SIDE_BY_SIDE = 1 << 22;

/**
 * Whether each worker should find whole trees by itself. The frontier of a road graph is too narrow to keep several
 * busy. Whoever asks for no rows, for a trace or for another algorithm is timing one search on all workers.
 */
export function runsSideBySide(traits: Traits, question: Question, workers: number): boolean {
  const {
    count = 1,
    everyRow = false,
    options: { algorithm = 'eic', trace, limit = Infinity } = {},
  } = question;
  const isPlain = everyRow && algorithm === 'eic' && !trace && limit === Infinity;
  const fits = workers > 1 && count >= 2 * workers && workers * traits.vertices <= MAX_VERTICES_SIDE_BY_SIDE;
  return isPlain && fits && traits.branchesLittle;
}

export function usesMethod({ attempts }: Plan, method: MethodName): boolean {
  return attempts.some(({ kernel }) => KERNELS[kernel].method === method);
}

/** How much preprocessing a question repays, on a graph that is converted for it alone. */
export function preparationFor({ count = Infinity, options }: Question): Preparation {
  if (count === 1) return 'arcs';
  return (options?.algorithm ?? 'eic') === 'eic' && count >= SEARCHES_TO_REPAY_CONTRACTION
    ? 'hierarchy'
    : 'layout';
}
