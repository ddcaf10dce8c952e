/**
 * Pushing only reads. It drafts a letter for each path that ends at an unsettled vertex, and the post takes
 * it to that vertex's owner.
 */
import type { WeightArray } from '@eic/graph';
import { MAIL_BATCH } from '@eic/parallel';
import { loadBatch } from './batch.js';
import { SET, collect } from './bitmap.js';
import type { Share } from './bitmap.js';
import type { Post } from './post.js';
import { BATCH } from './state.js';
import type { SearchState } from './state.js';
import type { Step } from './step.js';

const LINEAR_SEARCH_ARCS = 48;

/** Held vertices nearer than `pullFrom` push the arcs that end in the step. */
export function pushLongEdges(state: SearchState, step: Step, share: Share, post: Post): void {
  collect(state.marks.held, SET, share, state.network.linkedCount, state.work);
  if (step.pullFrom < step.lower) keepNearerThan(state, step.pullFrom);
  state.tally.revisits += state.work.size;
  for (let start = 0; start < state.work.size; start += BATCH) {
    loadBatch(state, start);
    skipCoveredArcs(state, step.lower);
    pushBatch(state, step.flush ? Infinity : step.upper, post);
    releaseExhausted(state);
  }
}

/** The worker's own frontier pushes its arcs. Returns how many vertices that was. */
export function pushShortEdges(state: SearchState, step: Step, post: Post): number {
  collect(state.marks.queued, SET, state.member, state.network.linkedCount, state.work);
  for (let start = 0; start < state.work.size; start += BATCH) {
    loadBatch(state, start);
    takeFromFrontier(state, step.upper);
    pushBatch(state, step.eager ? Infinity : step.upper, post);
  }
  return state.work.size;
}

function keepNearerThan({ work, distances }: SearchState, limit: number): void {
  const { vertices, size } = work;
  let kept = 0;
  for (let index = 0; index < size; index++) {
    const vertex = vertices[index];
    vertices[kept] = vertex;
    kept += +(distances[vertex] < limit);
  }
  work.size = kept;
}

function skipCoveredArcs({ batch, network }: SearchState, lower: number): void {
  const { vertices, begins, ends, distances, size } = batch;
  const { shards, shardShift } = network;
  for (let index = 0; index < size; index++) {
    const { weights } = shards[vertices[index] >>> shardShift];
    begins[index] = firstArcFrom(lower, distances[index], weights, begins[index], ends[index]);
  }
}

/** Compares sums, as the relaxation does: `lower - distance` would round differently and lose arcs. */
function firstArcFrom(
  lower: number,
  distance: number,
  weights: WeightArray,
  begin: number,
  end: number,
): number {
  while (end - begin > LINEAR_SEARCH_ARCS) {
    const probe = begin + ((end - begin) >> 3);
    if (distance + weights[probe] < lower) begin = probe + 1;
    else end = probe;
  }
  while (begin < end && distance + weights[begin] < lower) begin++;
  return begin;
}

function takeFromFrontier(state: SearchState, upper: number): void {
  const { vertices, begins, ends, distances, parents, size } = state.batch;
  const { queued, reached } = state.marks;
  const list = state.reachedAsOwner.vertices;
  const listedBefore = state.reachedAsOwner.size;
  let listed = listedBefore;
  let extensions = 0;
  for (let index = 0; index < size; index++) {
    const vertex = vertices[index];
    const word = vertex >>> 5;
    queued[word] &= ~(1 << vertex);
    list[listed] = vertex;
    listed += (~reached[word] >>> vertex) & 1;
    reached[word] |= 1 << vertex;
    // A leaf's one arc leads back to its parent, unless the leaf is a source.
    const leadsOn = ends[index] - begins[index] > 1 || parents[index] === vertex;
    if (leadsOn && distances[index] < upper) extensions++;
    else begins[index] = ends[index];
  }
  const { tally } = state;
  state.reachedAsOwner.size = listed;
  tally.queued -= size;
  tally.reached += listed - listedBefore;
  tally.repeats += size - (listed - listedBefore);
  tally.extensions += extensions;
}

function pushBatch(state: SearchState, reach: number, post: Post): void {
  for (let next = 0; (next = draftLetters(state, next, reach)) < state.batch.size;) post.sendDrafts();
}

/** Drafts the paths shorter than `reach`, advancing `begins`. Returns where it ran out of room, if it did. */
function draftLetters(state: SearchState, from: number, reach: number): number {
  const { vertices, begins, ends, distances, parents, size } = state.batch;
  const { shards, shardShift } = state.network;
  const { settled } = state.marks;
  const { ints, floats } = state.drafts;
  let { draftCount, nextHeld } = state;
  let traversals = 0;
  let index = from;
  for (; index < size; index++) {
    const vertex = vertices[index];
    const distance = distances[index];
    const parent = parents[index];
    const { targets, weights } = shards[vertex >>> shardShift];
    const stop = Math.min(ends[index], begins[index] + MAIL_BATCH - draftCount);
    let arc = begins[index];
    for (; arc < stop; arc++) {
      const length = distance + weights[arc];
      if (length >= reach) {
        if (length < nextHeld) nextHeld = length;
        break;
      }
      const target = targets[arc];
      const onward = +(target !== parent);
      // Every letter is written and only a useful one is kept: the branch could not be predicted.
      ints[4 * draftCount] = target;
      ints[4 * draftCount + 1] = vertex;
      floats[2 * draftCount + 1] = length;
      draftCount += onward & (~settled[target >>> 5] >>> target);
      traversals += onward;
    }
    begins[index] = arc;
    if (arc === stop && stop < ends[index]) break;
  }
  state.draftCount = draftCount;
  state.nextHeld = nextHeld;
  state.tally.traversals += traversals;
  return index;
}

function releaseExhausted({ batch, marks, network, tally }: SearchState): void {
  const { vertices, begins, ends, size } = batch;
  const { offsets, shardShift } = network;
  for (let index = 0; index < size; index++) {
    if (begins[index] < ends[index]) continue;
    const vertex = vertices[index];
    marks.held[vertex >>> 5] &= ~(1 << vertex);
    tally.held--;
    tally.heldDegree -= ends[index] - offsets[vertex + (vertex >>> shardShift)];
  }
}
