/** A Web Worker that runs code of ours, which comes as text: so it needs no file of its own, and no help from a bundler. */
import { EicError } from '@eic/graph';
import { notEnoughMemory } from '@eic/parallel';

/** What both ends have of the web's interfaces, which Node's types leave out. */
interface Port {
  postMessage(message: unknown, transfer?: unknown[]): void;
  onmessage: ((event: { data: unknown }) => void) | null;
  onmessageerror: (() => void) | null;
}

declare const Worker: new (
  url: string,
  options: { name: string },
) => Port & {
  onerror: ((event: { message?: string; preventDefault(): void }) => void) | null;
  terminate(): void;
};

/** The worker says this when it has started, and after each request. */
const IDLE = 'idle';

export function withoutWorkers(work: string): string {
  return `no Web Worker can start here, so ${work} holds up this thread: a Content-Security-Policy must allow "worker-src blob:"`;
}

export class WebWorker {
  private fail?: (error: unknown) => void;

  private constructor(private readonly worker: InstanceType<typeof Worker>) {
    worker.onerror = (event) => {
      event.preventDefault();
      this.end(
        new EicError('WORKER_FAILED', `the Web Worker failed: ${event.message ?? 'it did not start'}`),
      );
    };
    // This is how a browser says that it had no memory for a message.
    worker.onmessageerror = () => this.end(notEnoughMemory());
  }

  /** Undefined where there are no Web Workers, or the page's policy forbids this one. */
  static async start(source: string): Promise<WebWorker | undefined> {
    if (typeof Worker === 'undefined') return undefined;
    const url = URL.createObjectURL(new Blob([source], { type: 'text/javascript' }));
    try {
      const started = new WebWorker(new Worker(url, { name: 'eic' }));
      await started.untilIdle();
      return started;
    } catch {
      return undefined;
    } finally {
      URL.revokeObjectURL(url);
    }
  }

  /** Resolves when the worker has said all that it had to. The next request must wait for that. */
  async ask<Message>(
    request: unknown,
    hear?: (message: Message) => void,
    transfer?: unknown[],
  ): Promise<void> {
    this.worker.postMessage(request, transfer);
    await this.untilIdle(hear);
  }

  /** A request under way fails with `cause`. */
  end(cause?: unknown): void {
    this.worker.terminate();
    if (cause) this.fail?.(cause);
  }

  private untilIdle<Message>(hear?: (message: Message) => void): Promise<void> {
    return new Promise((resolve, reject) => {
      this.fail = reject;
      this.worker.onmessage = ({ data }) => {
        try {
          if (data === IDLE) resolve();
          else hear?.(data as Message);
        } catch (error) {
          this.end(error);
        }
      };
    });
  }
}

/** The body of a worker's entry point. `answer` must not throw. */
export function serveRequests<Request>(
  answer: (request: Request, say: Port['postMessage']) => Promise<void>,
): void {
  const port = globalThis as unknown as Port;
  const say: Port['postMessage'] = (message, transfer) => port.postMessage(message, transfer);
  // The page hears an error that is thrown here.
  port.onmessageerror = () => {
    throw notEnoughMemory();
  };
  port.onmessage = ({ data }) => void answer(data as Request, say).then(() => say(IDLE));
  say(IDLE);
}
