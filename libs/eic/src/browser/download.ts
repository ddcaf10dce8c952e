/** From bytes, a Blob, a Response or a URL to a checked file in memory of its own. */
import { checkBytes, trusted } from '@eic/eicg';
import { EicError, aborted, badInput, badUsage, damaged, inFile } from '@eic/graph';
import { nextTurn } from '@eic/parallel';
import type { GraphFile } from '@eic/runtime';
import { shownValue } from '../library/arguments.js';
import { onAbort } from '../library/calls.js';
import type { OpenOptions } from '../public.js';
import { GatheredFile } from './gathered-file.js';

/** So many bytes are copied or checked in a few milliseconds. */
const BYTES_PER_TURN = 4 << 20;
const GZIP_MAGIC = [0x1f, 0x8b];

type Pieces = ReadableStream<Uint8Array>;

/** The signal ends even the wait for a promise or a Response that knows nothing of it. */
export function download(given: unknown, options: OpenOptions): Promise<GraphFile> {
  return new Promise((resolve, reject) => {
    if (options.signal?.aborted) reject(aborted());
    const stopListening = onAbort(options.signal, () => reject(aborted()));
    void readAndCheck(given, options).then(resolve, reject).then(stopListening);
  });
}

async function readAndCheck(given: unknown, options: OpenOptions): Promise<GraphFile> {
  const { signal, check } = options;
  let name = nameOf(given);
  try {
    const arriving = isAddress(given) ? fetch(given, { signal: signal as AbortSignal }) : given;
    const source = await Promise.resolve(arriving).catch(refuseUnreachable);
    name ??= nameOf(source);
    const file = await gather(await unzipped(namingBreak(piecesOf(source))), options);
    for (let begin = 0; check !== false && begin < file.layout.bodyBytes; begin += BYTES_PER_TURN) {
      checkBytes(file, begin, begin + BYTES_PER_TURN);
      await nextTurn();
      if (signal?.aborted) throw aborted();
    }
    return { ...trusted(file), name: name ?? 'the graph', preprocessMs: 0 };
  } catch (error) {
    throw name === undefined ? error : inFile(name, error);
  }
}

function isAddress(source: unknown): source is string | URL {
  return typeof source === 'string' || source instanceof URL;
}

/** A query may hold a key, and messages get logged. */
function nameOf(source: unknown): string | undefined {
  const { url, name } = Object(source) as { url?: unknown; name?: unknown };
  const text = isAddress(source) ? String(source) : (url ?? name);
  if (typeof text !== 'string' || text === '' || text.startsWith('data:')) return undefined;
  return text === name ? text : text.replace(/[?#].*/s, '');
}

function refuseUnreachable(cause: unknown): never {
  throw new EicError('IO_FAILURE', `cannot fetch it: ${(cause as Error)?.message ?? String(cause)}`, {
    hint: 'Check the address and the network. A host of another origin must send Access-Control-Allow-Origin.',
  });
}

/** By their shapes, since an object from another frame has other classes. */
function piecesOf(source: unknown): Pieces {
  const kind = Object.prototype.toString.call(source).slice('[object '.length, -1);
  if (kind === 'Response') return bodyOf(source as Response);
  if (kind === 'Blob' || kind === 'File') return (source as Blob).stream() as Pieces;
  if (ArrayBuffer.isView(source))
    return slicesOf(new Uint8Array(source.buffer, source.byteOffset, source.byteLength));
  if (kind.endsWith('ArrayBuffer')) return slicesOf(new Uint8Array(source as ArrayBuffer));
  throw badUsage(
    `${shownValue(source)} is no graph`,
    'Give an .eicg file as bytes, a Blob, a Response or a URL.',
  );
}

function bodyOf(response: Response): Pieces {
  const { ok, status, statusText, type, body } = response;
  if (type === 'opaque') refuseUnreachable(new Error("a response of mode 'no-cors' cannot be read"));
  if (!ok) {
    body?.cancel().catch(() => undefined);
    throw new EicError('IO_FAILURE', `the server answered HTTP ${status} ${statusText}`.trim(), {
      hint: 'Check the address.',
    });
  }
  if (response.bodyUsed || body?.locked)
    throw badUsage('this Response has been read already', 'Fetch it again, or give its bytes.');
  if (!body) throw badInput('it is empty');
  return body as Pieces;
}

function slicesOf(bytes: Uint8Array): Pieces {
  return new ReadableStream({
    start(controller) {
      for (let begin = 0; begin < bytes.length; begin += BYTES_PER_TURN)
        controller.enqueue(bytes.subarray(begin, begin + BYTES_PER_TURN));
      controller.close();
    },
  });
}

/** The same pieces. Their failure is told from that of unzipping, which follows. */
function namingBreak(pieces: Pieces): Pieces {
  const reader = pieces.getReader();
  let length = 0;
  const refuse = (cause?: Error): never => {
    throw new EicError('IO_FAILURE', `the download broke off after ${length} bytes: ${cause?.message}`, {
      hint: 'Try again. If it stops at the same place, the file on the server is cut or damaged.',
    });
  };
  return new ReadableStream({
    async pull(controller) {
      const { value: piece } = await reader.read().catch(refuse);
      if (!piece) return controller.close();
      length += piece.length;
      controller.enqueue(piece);
    },
    cancel: () => reader.cancel(),
  });
}

function refuseUnreadable(cause: unknown): never {
  throw cause instanceof EicError ? cause : damaged('its gzip data is cut or damaged');
}

/** Many hosts compress only the types that they know, so users serve a `.gz`. */
async function unzipped(pieces: Pieces): Promise<Pieces> {
  const [peeked, whole] = pieces.tee();
  const reader = peeked.getReader();
  const start: number[] = [];
  try {
    for (let piece; start.length < GZIP_MAGIC.length && (piece = (await reader.read()).value);)
      start.push(...piece.subarray(0, GZIP_MAGIC.length));
  } catch {
    // The other branch fails too.
  }
  reader.cancel().catch(() => undefined);
  const isZipped = GZIP_MAGIC.every((byte, at) => start[at] === byte);
  return isZipped ? (whole.pipeThrough(new DecompressionStream('gzip')) as Pieces) : whole;
}

async function gather(
  pieces: Pieces,
  { signal, onProgress }: OpenOptions,
): Promise<Omit<GraphFile, 'name' | 'preprocessMs'>> {
  const file = new GatheredFile();
  const reader = pieces.getReader();
  const cancel = (): void => void reader.cancel().catch(() => undefined);
  const stopListening = onAbort(signal, cancel);
  try {
    for (let lastTurn = 0, piece; (piece = (await reader.read().catch(refuseUnreadable)).value);) {
      if (signal?.aborted) throw aborted();
      file.add(piece);
      onProgress?.({ phase: 'read', unit: 'bytes', done: file.length, total: file.layout?.fileBytes });
      if (file.length - lastTurn < BYTES_PER_TURN) continue;
      lastTurn = file.length;
      await nextTurn();
    }
    return file.open();
  } finally {
    stopListening();
    cancel();
  }
}
