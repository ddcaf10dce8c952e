/** The worker that holds a graph's streets. It answers each request with one reply. */
import { Problem, problemOf } from './problem.js';
import { drawStreets, mainExtent, readStreets, sampleOf } from './streets.js';
import type { Ends, Picture, Street } from './streets.js';
import type { Extent, View } from './view.js';

export interface Overview {
  readonly extent: Extent;
  readonly credit?: string;
  /** Some streets from all over the graph. */
  readonly sample: Ends[];
}

export type Request = { source: File | string } | { view: View; pixelRatio: number };
/** An error would lose its hint on the way, so it goes as plain data. */
export type Reply = Overview | Picture | { message: string; hint?: string };

let streets: Street[] = [];

async function answer(request: Request): Promise<Reply> {
  if ('view' in request) return drawStreets(streets, request.view, request.pixelRatio);
  const read = await readStreets(request.source);
  streets = read.streets;
  if (streets.length === 0) throw new Problem('The graph has no streets to draw.');
  return { extent: mainExtent(streets), credit: read.credit, sample: sampleOf(streets) };
}

self.onmessage = ({ data }: MessageEvent<Request>) => {
  answer(data).then(
    (reply) => self.postMessage(reply, { transfer: 'bitmap' in reply ? [reply.bitmap] : [] }),
    (error: unknown) => {
      const { message, hint } = problemOf(error);
      self.postMessage({ message, hint } satisfies Reply);
    },
  );
};
