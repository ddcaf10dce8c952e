/** The option `compare`: a call puts its question to a second graph too, and joins the two answers. */
import { EicError, badUsage, idAt, option } from '@eic/graph';
import type { VertexIds } from '@eic/graph';
import { noticeMovedPlaces } from '../service/moved-places.js';
import { PlaceNumbers } from '../service/place-numbers.js';
import { stateOfGraph } from './graph-state.js';
import type { GraphState } from './graph-state.js';
import { nowInLibraryWords } from './wording.js';

/** One graph's side of a call. */
export interface Asked<Options, Result> {
  readonly graph: GraphState;
  readonly options: Options;
  /** For the call's places. */
  readonly numbers: PlaceNumbers;
  /** With `compare`: the other graph's answer. */
  readonly before?: Promise<Result>;
}

/** They belong to the graph that was called. */
const NOT_COMPARED = { show: undefined, sum: undefined, geojson: undefined, onProgress: undefined };

/** For each graph, those that were found to have its vertices, since that takes a pass over the ids. */
const alike = new WeakMap<GraphState, WeakSet<GraphState>>();

/** `ask` must start a call on its graph before it returns, so that closing either graph waits for the answer. */
export function askWithBefore<Options extends { compare?: object }, Result>(
  graph: GraphState,
  options: Options,
  ask: (asked: Asked<Options, Result>) => Promise<Result>,
): Promise<Result> {
  const { compare } = options;
  const numbers = new PlaceNumbers(graph.service.graph);
  if (!compare) return ask({ graph, options, numbers });
  const other = nowInLibraryWords(() => comparable(graph, compare));
  const otherNumbers = new PlaceNumbers(other.service.graph);
  const before = ask({ graph: other, options: { ...options, ...NOT_COMPARED }, numbers: otherNumbers }).then(
    (answer) => {
      noticeMovedPlaces(numbers.snapped, otherNumbers.snapped, graph.service);
      return answer;
    },
  );
  // A call that fails by itself never comes to hear of this failure.
  before.catch(() => undefined);
  return ask({ graph, options, numbers, before });
}

/** Both graphs read a call's lists, and an iterator can be read only once. */
export function rereadable<List>(list: List, { compare }: { compare?: object }): List {
  const isIterable = typeof list === 'object' && Symbol.iterator in Object(list);
  return compare && isIterable ? (Array.from(list as Iterable<unknown>) as List) : list;
}

function comparable(graph: GraphState, given: object): GraphState {
  const other = stateOfGraph.get(given);
  const hint = 'Give the graph that `with` was called on, or the same file opened without the changes.';
  if (!other) throw badUsage(`${option('compare')} is no graph that this copy of eic has opened`, hint);
  if (other.calls.isClosed)
    throw new EicError('CLOSED', `the graph of ${option('compare')} has been closed`, {
      hint: 'Keep it open for as long as you compare with it.',
    });
  const known = alike.get(graph) ?? new WeakSet();
  if (!known.has(other) && !areSameIds(graph.ids.ids, other.ids.ids))
    throw badUsage(`the graph of ${option('compare')} must have the same vertices, in the same order`, hint);
  alike.set(graph, known.add(other));
  return other;
}

function areSameIds(first: VertexIds, second: VertexIds): boolean {
  if (first.count !== second.count) return false;
  if (first.kind === 'range' && second.kind === 'range') return first.first === second.first;
  if (first.kind === 'integer' && second.kind === 'integer') return areEqual(first.values, second.values);
  if (first.kind === 'text' && second.kind === 'text')
    return areEqual(first.offsets, second.offsets) && areEqual(first.bytes, second.bytes);
  for (let position = 0; position < first.count; position++)
    if (idAt(first, position) !== idAt(second, position)) return false;
  return true;
}

function areEqual(first: ArrayLike<number>, second: ArrayLike<number>): boolean {
  for (let at = 0; at < first.length; at++) if (first[at] !== second[at]) return false;
  return first.length === second.length;
}
