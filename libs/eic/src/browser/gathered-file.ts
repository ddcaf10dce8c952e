/** An `.eicg` file that arrives in pieces. Its header says how much memory it needs, so it is copied only once. */
import { MAX_HEADER_BYTES, declaredFileBytes, looksLikeEicg, readLayout } from '@eic/eicg';
import type { Layout } from '@eic/eicg';
import { EicError, badInput, damaged } from '@eic/graph';
import { SHORTAGE_HINT, crc32 } from '@eic/native';
import { openMapping } from '@eic/runtime';
import type { MappedFile } from '@eic/runtime';

const CONVERT_HINT = 'A browser opens only .eicg files: run `eic convert INPUT graph.eicg`, and serve that.';

export class GatheredFile {
  /** The bytes so far. */
  length = 0;
  /** Known once the header has arrived. */
  layout?: Layout;
  private memory = new Uint8Array(MAX_HEADER_BYTES);

  add(piece: Uint8Array): void {
    const fitting = piece.subarray(0, this.memory.length - this.length);
    this.memory.set(fitting, this.length);
    this.length += fitting.length;
    if (fitting.length === piece.length) return;
    if (this.layout) throw damaged(`it has more than the ${this.length} bytes that its header says`);
    this.makeRoom();
    this.add(piece.subarray(fitting.length));
  }

  /** No block is checked yet. */
  open(): MappedFile {
    const { length } = this;
    const head = this.head();
    if (this.layout && length < this.layout.fileBytes) throw cutShort(length, this.layout.fileBytes);
    const layout = this.layout ?? readLayout(head, length, crc32);
    return openMapping({ memory: this.memory.buffer, byteLength: length }, layout);
  }

  private head(): Uint8Array {
    const head = this.memory.subarray(0, Math.min(this.length, MAX_HEADER_BYTES));
    if (!looksLikeEicg(head)) throw foreignContent(head);
    return head;
  }

  private makeRoom(): void {
    const head = this.head();
    const { fileBytes } = (this.layout = readLayout(head, declaredFileBytes(head), crc32));
    if (fileBytes <= head.length)
      throw damaged(`it has more than the ${fileBytes} bytes that its header says`);
    try {
      this.memory = new Uint8Array(fileBytes);
    } catch {
      const mebibytes = Math.ceil(fileBytes / 2 ** 20);
      throw new EicError(
        'LIMIT_EXCEEDED',
        `the graph is too large for this browser, which has no memory for its ${mebibytes} MiB`,
        { hint: SHORTAGE_HINT },
      );
    }
    this.memory.set(head);
  }
}

function cutShort(length: number, fileBytes: number): EicError {
  return damaged(`it is cut short, and has only ${length} of its ${fileBytes} bytes`);
}

/** Names what static hosts send in place of a file. */
function foreignContent(head: Uint8Array): EicError {
  if (head.length === 0) return badInput('it is empty');
  const text = String.fromCharCode(...head.subarray(0, 1024));
  if (/^(\xef\xbb\xbf)?\s*<(!doctype html|html|head|body|!--|meta|script|title)/i.test(text))
    return badInput('it is a page of HTML, and no .eicg file', {
      hint: 'Check the address. Many hosts answer a wrong one with their index page, or ask for a login.',
    });
  if (text.startsWith('version https://git-lfs'))
    return badInput('it is a pointer of Git LFS, and no .eicg file', { hint: 'Serve the file itself.' });
  if (text.startsWith('\x28\xb5\x2f\xfd'))
    return badInput('it is compressed with zstd, which only Node reads', {
      hint: 'Serve it plain, or with gzip.',
    });
  return badInput('it is not an .eicg file', { hint: CONVERT_HINT });
}
