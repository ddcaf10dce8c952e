/** The page's side of streets.worker.ts. A request must wait for the reply to the last. */
import { Problem } from './problem.js';
import type { Picture } from './streets.js';
import type { Overview, Reply, Request } from './streets.worker.js';
import type { View } from './view.js';

export class StreetLayer {
  private readonly worker = new Worker(new URL('./streets.worker.ts', import.meta.url), { type: 'module' });
  private reject?: (error: Error) => void;

  read(source: File | string): Promise<Overview> {
    return this.ask({ source });
  }

  draw(view: View): Promise<Picture> {
    return this.ask({ view, pixelRatio: devicePixelRatio });
  }

  close(): void {
    this.worker.terminate();
    this.reject?.(new Problem('The graph was closed.'));
  }

  private ask<Answer extends Reply>(request: Request): Promise<Answer> {
    return new Promise((resolve, reject) => {
      this.reject = reject;
      this.worker.onerror = () => reject(new Problem('The worker that draws the streets has failed.'));
      this.worker.onmessage = ({ data }: MessageEvent<Reply>) => {
        if ('message' in data) reject(new Problem(data.message, data.hint));
        else resolve(data as Answer);
      };
      this.worker.postMessage(request);
    });
  }
}
