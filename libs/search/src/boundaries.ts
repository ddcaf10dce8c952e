/** What happens to vertices where one step ends and the next begins. */
import type { SearchState, VertexList } from './state.js';
import type { Step } from './step.js';

/** Moves the agenda's vertices that are due into the frontier, and lists them as the work. */
export function wakeDue(state: SearchState, upper: number): void {
  const { agenda, distances, work } = state;
  agenda.takeBefore(upper);
  const { vertices, distances: entered, size } = agenda.due;
  const { queued } = state.marks;
  const list = work.vertices;
  let listed = 0;
  for (let index = 0; index < size; index++) {
    const vertex = vertices[index];
    const wakes = +(distances[vertex] === entered[index]) & (~queued[vertex >>> 5] >>> vertex);
    queued[vertex >>> 5] |= wakes << vertex;
    list[listed] = vertex;
    listed += wakes;
  }
  work.size = listed;
  state.tally.queued += listed;
}

/** Settles the step's vertices. Those that a lowered `upper` has left outside go back on the agenda. */
export function settleReached(
  state: SearchState,
  { upper, eager }: Step,
  { vertices, size }: VertexList,
): void {
  const { distances, parents, tally } = state;
  const { offsets, shardShift } = state.network;
  const { reached, settled, held } = state.marks;
  let count = 0;
  let totalDegree = 0;
  let squaredDegree = 0;
  let leaves = 0;
  for (let index = 0; index < size; index++) {
    const vertex = vertices[index];
    if (distances[vertex] >= upper) {
      reached[vertex >>> 5] &= ~(1 << vertex);
      state.agenda.near.add(vertex, distances[vertex]);
      continue;
    }
    const slot = vertex + (vertex >>> shardShift);
    const degree = offsets[slot + 1] - offsets[slot];
    settled[vertex >>> 5] |= 1 << vertex;
    count++;
    totalDegree += degree;
    squaredDegree += degree * degree;
    if (eager) continue;
    if (degree > 1 || parents[vertex] === vertex) held[vertex >>> 5] |= 1 << vertex;
    else leaves++;
  }
  tally.settled += count;
  tally.settledDegree += totalDegree;
  tally.settledSquaredDegree += squaredDegree;
  tally.held += eager ? 0 : count - leaves;
  tally.heldDegree += eager ? 0 : totalDegree - leaves;
}
