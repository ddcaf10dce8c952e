/** stream-json's tokenizer, called directly. It knows no positions, so it is fed a line at a time. */
import type { Token, TokenSource } from 'stream-json/core/parser.js';
import { EicError, badInput, option, quote } from '@eic/graph';

const DEEPEST = 256;
/** The tokens of a piece this long die young, which makes collecting them cheap. */
const LONGEST_PIECE = 1 << 13;
/** What the tokenizer takes for the end of input, and gives for no tokens. */
const NONE = Symbol.for('object-stream.none');

export interface TokenReader {
  take(tokens: readonly Token[], line: number): void;
  endLine?(line: number): void;
}

export class Tokenizer {
  line = 1;
  private column = 0;
  private afterCr = false;

  private constructor(
    private readonly parse: TokenSource,
    private readonly reader: TokenReader,
  ) {}

  /** Loads stream-json only now, so that other formats do not wait for it. */
  static async start(reader: TokenReader, { manyValues }: { manyValues: boolean }): Promise<Tokenizer> {
    const { jsonParser } = await import('./stream-json.js');
    const parse = jsonParser({ streamValues: false, jsonStreaming: manyValues, maxDepth: DEEPEST });
    return new Tokenizer(parse, reader);
  }

  write(text: string): void {
    this.advance(text, true);
  }

  /** Only counts the lines and columns of text that was read in another way. */
  passOver(text: string): void {
    this.advance(text, false);
  }

  private advance(text: string, parses: boolean): void {
    if (text === '') return;
    let start = this.afterCr && text[0] === '\n' ? 1 : 0;
    this.afterCr = text.endsWith('\r');
    const next = (mark: string): number => text.indexOf(mark, start) + 1 || Infinity;
    for (let pastLf = 0, pastCr = 0; start < text.length;) {
      if (pastLf <= start) pastLf = next('\n');
      if (pastCr <= start) pastCr = next('\r');
      const lineEnd = pastCr + 1 < pastLf ? pastCr : pastLf;
      const end = Math.min(lineEnd, text.length, start + LONGEST_PIECE);
      if (parses) this.feed(text.slice(start, end));
      this.column += end - start;
      start = end;
      if (end === lineEnd) {
        this.reader.endLine?.(this.line);
        this.line++;
        this.column = 0;
      }
    }
  }

  end(): void {
    try {
      (this.parse as (input: unknown) => unknown)(NONE);
    } catch {
      throw badInput('the JSON ends before it is complete', {
        line: this.column === 0 ? Math.max(1, this.line - 1) : this.line,
        hint: 'The file may be cut off: copy or export it again.',
      });
    }
  }

  private feed(piece: string): void {
    let tokens;
    try {
      tokens = this.parse(piece);
    } catch (error) {
      throw syntaxFault((error as Error).message, piece, this.column).at({ line: this.line });
    }
    if (typeof tokens !== 'symbol') this.reader.take(tokens.values, this.line);
  }
}

function syntaxFault(message: string, piece: string, column: number): EicError {
  if (message.includes('maxDepth'))
    return new EicError('LIMIT_EXCEEDED', `the JSON is nested more than ${DEEPEST} levels deep`, {
      hint: 'Check that this is a graph.',
    });
  if (message.includes('maxPackedLength'))
    return new EicError('LIMIT_EXCEEDED', 'a JSON string is too long', {
      hint: 'Check that no closing quote is missing.',
    });
  const place =
    column === 0 && piece.trim().length <= 60
      ? `in ${quote(piece.trim())}`
      : `within characters ${column + 1} to ${column + piece.length}`;
  if (message.includes('unexpected characters'))
    return badInput(`there is more text after the end of the JSON, ${place}`, {
      hint: `Remove it. If the file has one edge a line, use ${option('format', 'ndjson')}.`,
    });
  const bare = /(?:^|[:,[])\s*(NaN|-?Infinity)\s*(?:[,\]}]|$)/.exec(piece);
  if (bare && /value|digit/.test(message))
    return badInput(`found ${bare[1]}, which Python writes but JSON does not allow`, {
      hint: `Replace it with null. If it is a weight, add ${option('missingWeight', 'skip')} or ${option('missingWeight', 'NUMBER')}.`,
    });
  const fault = message.includes('escaped characters')
    ? 'a string holds a line break, a control character or a bad escape'
    : message.replace(/^Parser (cannot parse input:|has) /, '');
  return badInput(`the JSON is malformed ${place}: ${fault}`, {
    hint: 'JSON needs double quotes, and allows no comments, Markdown fences or trailing commas.',
  });
}
