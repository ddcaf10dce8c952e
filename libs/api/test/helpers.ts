import { expect } from 'vitest';
import { asDimacs, plainDijkstra, treeFault } from '@eic/testing';
import { Session, convert, openGraphFile } from '../src/index.js';

export async function convertPlain(folder, graph, options = {}) {
  const path = folder.fresh().path('graph.eicg');
  await convert(folder.write('graph.gr', asDimacs(graph)), path, { directed: graph.directed, ...options });
  return path;
}

export async function withSession(path, options, use) {
  const session = await Session.start(await openGraphFile(path), options);
  try {
    return await use(session);
  } finally {
    await session.close();
  }
}

/** The last result, by position in vertex order. */
export function resultOf({ graph, tree }) {
  const vertices = [...graph.vertexAt];
  return {
    distances: vertices.map((vertex) => tree.distances[vertex]),
    parents: vertices.map((vertex) => graph.positionOf[tree.parents[vertex]]),
  };
}

export async function expectExact(session, graph, source, options, expected = plainDijkstra(graph, source)) {
  const { counters } = await session.search(source, options);
  const { distances, parents } = resultOf(session);
  const wrong = distances.findIndex((distance, vertex) => !Object.is(distance, expected[vertex]));
  expect(wrong, `first wrong vertex, from ${source} with ${JSON.stringify(options)}`).toBe(-1);
  expect(treeFault(graph, source, distances, parents)).toBeUndefined();
  await session.verify();
  return counters;
}
