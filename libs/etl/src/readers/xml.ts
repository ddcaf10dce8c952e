/** XML as a stream of events. No entity is ever expanded, and no other file opened. */
import { StringDecoder } from 'node:string_decoder';
import { SaxesParser } from 'saxes';
import { EicError, badInput } from '@eic/core';
import { MAX_LINE_BYTES } from './lines.js';

/** Real documents nest a dozen deep. */
export const MAX_DEPTH = 256;

export type Attributes = Record<string, string | undefined>;

/** Names come without their prefix. The root has depth 1. */
export interface XmlHandler {
  open(name: string, attributes: Attributes, depth: number, line: number): void;
  /** `text` is what stands after the last tag. */
  close(name: string, text: string, depth: number): void;
}

export function nestedTooDeep(): EicError {
  return new EicError('LIMIT_EXCEEDED', `it is nested more than ${MAX_DEPTH} deep`, {
    hint: 'Check that this is a graph.',
  });
}

export function refersOutside(): EicError {
  return badInput('the XML refers to an outside file, which eic never opens', {
    hint: 'Remove the reference.',
  });
}

const localName = (name: string): string => (name.includes(':') ? name.slice(name.indexOf(':') + 1) : name);

export class XmlReader {
  private readonly parser = new SaxesParser();
  private readonly decoder = new StringDecoder('utf8');
  private depth = 0;
  private text = '';
  private hasStarted = false;
  private bytesSinceTag = 0;

  constructor(
    handler: XmlHandler,
    private linesBefore = 0,
  ) {
    const { parser } = this;
    const addText = (text: string): void => void (this.text += text);
    parser.on('text', addText);
    parser.on('cdata', addText);
    parser.on('opentag', ({ name, attributes }) => {
      if (++this.depth > MAX_DEPTH) throw nestedTooDeep();
      if (name === 'xi:include') throw refersOutside();
      this.text = '';
      this.bytesSinceTag = 0;
      handler.open(localName(name), attributes, this.depth, this.line);
    });
    parser.on('closetag', ({ name }) => {
      handler.close(localName(name), this.text, this.depth--);
      this.text = '';
    });
    parser.on('doctype', (doctype) => {
      if (doctype.includes('<!ENTITY'))
        throw badInput('the XML declares entities, which eic never expands', {
          hint: 'Remove its <!DOCTYPE …>, and write their text out.',
        });
      if (/\b(SYSTEM|PUBLIC)\b/.test(doctype)) throw refersOutside().at({ hint: 'Remove its <!DOCTYPE …>.' });
    });
    parser.on('error', ({ message }) => {
      throw badInput(
        `the XML is cut short or not well-formed: ${message.replace(/^\d+:\d+: |\.$/g, '').slice(0, 200)}`,
        {
          hint: 'Download or save the file again.',
        },
      );
    });
  }

  private get line(): number {
    return this.linesBefore + this.parser.line;
  }

  write(chunk: Uint8Array): void {
    let text = this.decoder.write(chunk);
    if (!this.hasStarted) {
      // A blank line before the declaration is an error to XML, and harms nothing.
      const blanks = text.slice(0, text.length - text.trimStart().length);
      this.linesBefore += blanks.split('\n').length - 1;
      text = text.slice(blanks.length);
      this.hasStarted = text !== '';
    }
    this.located(() => {
      if ((this.bytesSinceTag += chunk.length) > MAX_LINE_BYTES)
        throw new EicError('LIMIT_EXCEEDED', `a text or a tag is longer than ${MAX_LINE_BYTES >> 20} MiB`);
      this.parser.write(text);
    });
  }

  async readAll(chunks: AsyncIterable<Uint8Array> | Iterable<Uint8Array>): Promise<void> {
    for await (const chunk of chunks) this.write(chunk);
    this.end();
  }

  end(): void {
    this.located(() => this.parser.write(this.decoder.end()).close());
  }

  private located(call: () => void): void {
    try {
      call();
    } catch (error) {
      throw error instanceof EicError && error.details.line === undefined
        ? error.at({ line: this.line })
        : error;
    }
  }
}
