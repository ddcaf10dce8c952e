/** The verifier's rules across ranks. Each checks the arcs into its own vertices, and asks for their other ends. */
import { arcsOf, incomingOf } from '@eic/core';
import { allocateSparse } from '@eic/native';
import { allReduceMin } from '@eic/parallel';
import type { Violation } from '../verify/verify.js';
import { createRequestChannel } from './request-channel.js';
import type { GraphShare } from './share.js';

/** What is known of a vertex's way to the source. From 0 on, it is an ancestor at the same distance. */
const UNPROVEN = -2;
const ROOTED = -1;

function eachOwn({ engine }: GraphShare, visit: (vertex: number) => void): void {
  for (const [begin, end] of engine.runs) for (let vertex = begin; vertex < end; vertex++) visit(vertex);
}

/** Every rank runs it at once, and returns the first rule that its own vertices break. */
export function verifyShare(share: GraphShare, source: number, horizon: number): Violation | undefined {
  const ways = allocateSparse(Int32Array, share.graph.csr.nonIsolatedCount);
  const violation = verifyArcs(share, source, horizon, ways);
  if (allReduceMin(share.rank, violation ? 0 : 1) === 0) return violation;
  return findCycle(share, ways);
}

function verifyArcs(
  share: GraphShare,
  source: number,
  horizon: number,
  ways: Int32Array,
): Violation | undefined {
  const { rank, graph, engine } = share;
  const { distances, parents } = engine.tree;
  const { ints, floats } = rank.mailboxes;
  let violation: Violation | undefined;
  // A letter holds a neighbour, the vertex and the weight. The answer is the length, negated if it adds nothing.
  const answer = (begin: number, end: number): void => {
    for (let slot = begin; slot < end; slot++) {
      const theirs = distances[ints[4 * slot]];
      const length = theirs + floats[2 * slot + 1];
      floats[2 * slot + 1] = length === theirs ? -length : length;
    }
  };
  const judge = (begin: number, end: number): void => {
    for (let slot = begin; slot < end; slot++) {
      const other = ints[4 * slot];
      const vertex = ints[4 * slot + 1];
      const length = Math.abs(floats[2 * slot + 1]);
      if (length < distances[vertex] && length <= horizon) {
        violation ??= { rule: distances[vertex] < Infinity ? 'triangle' : 'unreached', vertex, other };
      } else if (ways[vertex] === UNPROVEN && other === parents[vertex] && length === distances[vertex]) {
        ways[vertex] = floats[2 * slot + 1] > 0 ? ROOTED : other;
      }
    }
  };
  const { request, finish } = createRequestChannel(rank, engine.owners, answer, judge);
  eachOwn(share, (vertex) => {
    const distance = distances[vertex];
    if (!(distance >= 0) || (distance > horizon && distance < Infinity))
      violation ??= { rule: 'number', vertex };
    if (vertex === source && (distance !== 0 || parents[vertex] !== vertex))
      violation ??= { rule: 'source', vertex };
    ways[vertex] = vertex === source || distance === Infinity ? ROOTED : UNPROVEN;
    const { targets, weights, begin, end } = arcsOf(incomingOf(graph.csr), vertex);
    for (let arc = begin; arc < end; arc++) request(targets[arc], vertex, weights[arc]);
  });
  finish();
  eachOwn(share, (vertex) => {
    if (ways[vertex] === UNPROVEN) violation ??= { rule: 'parent', vertex };
  });
  return violation;
}

/** Each round a vertex adopts its ancestor's ancestor, so a chain of any length ends in a few. A cycle never does. */
function findCycle(share: GraphShare, ways: Int32Array): Violation | undefined {
  const { rank, engine } = share;
  const { ints } = rank.mailboxes;
  const { request, finish } = createRequestChannel(
    rank,
    engine.owners,
    (begin, end) => {
      for (let slot = begin; slot < end; slot++) ints[4 * slot] = ways[ints[4 * slot]];
    },
    (begin, end) => {
      for (let slot = begin; slot < end; slot++) ways[ints[4 * slot + 1]] = ints[4 * slot];
    },
  );
  for (let reach = 1; ; reach *= 2) {
    let open: number | undefined;
    eachOwn(share, (vertex) => {
      if (ways[vertex] !== ROOTED) request(ways[vertex], (open = vertex), 0);
    });
    finish();
    if (allReduceMin(rank, open === undefined ? 1 : 0) === 1) return undefined;
    if (reach > 2 * ways.length) return open === undefined ? undefined : { rule: 'cycle', vertex: open };
  }
}
