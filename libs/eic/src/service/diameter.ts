/** A graph's diameter, with the session's workers doing the whole searches. */
import { findDiameter } from '@eic/analysis';
import { idAt, throwIfStopped } from '@eic/graph';
import type { Observer } from '@eic/graph';
import { nextTurn } from '@eic/parallel';
import type { Session } from '@eic/runtime';
import type { Question } from '@eic/search';
import type { Diameter } from '../public.js';

/** The count is a guess: real graphs take from a few searches to a few hundred. */
export const DIAMETER_QUESTION: Question = { wants: 'trees', count: 32 };

/** The event loop gets a turn this often, since a signal is heard only between turns. */
const TURN_EVERY_MS = 20;

export async function diameterOf(
  session: Session,
  { onProgress, stop }: Pick<Observer, 'onProgress'> & { stop?: Int32Array },
): Promise<Diameter> {
  const graph = await session.wholeGraph();
  let lastTurn = performance.now();
  const { distance, from, to, searches } = await findDiameter(graph, {
    async search(source, reverse, take) {
      for await (const result of session.trees([[graph.positionOf[source]]], { reverse, stop }))
        take((await result.tree()).distances);
    },
    async pause(progress) {
      onProgress?.(progress);
      if (performance.now() - lastTurn > TURN_EVERY_MS) {
        await nextTurn();
        lastTurn = performance.now();
      }
      throwIfStopped(stop);
    },
  });
  return { distance, from: idAt(graph.ids, from), to: idAt(graph.ids, to), searches };
}
