/** One JSON document: d3, NetworkX, graphology, Cytoscape, vis.js, JSON Graph Format, or an array of edges. */
import { StringDecoder } from 'node:string_decoder';
import { allocateBatch, badInput } from '@eic/core';
import type { Format, Reading } from '../format.js';
import { Assembly } from '../json/assembly.js';
import { DocumentReader } from '../json/document.js';
import { Elements } from '../json/elements.js';
import { jsonKind } from '../json/recognize.js';
import { RepeatReader } from '../json/repeats.js';
import { Tokenizer } from '../json/tokenizer.js';

const CHUNK_BYTES = 1 << 18;

export const json: Format = {
  recognizes: (head) => jsonKind(head) === 'json',
  read: (reading) => readDocument(reading, CHUNK_BYTES),
};

export async function readDocument(reading: Reading, chunkBytes: number): Promise<void> {
  // An edge takes at least four bytes, and the tokenizer may hold a few back from the chunk before.
  const batch = allocateBatch(Math.ceil(chunkBytes / 4) + 16);
  const elements = new Elements(reading.options, batch);
  const document = new DocumentReader(elements);
  const tokenizer = await Tokenizer.start(document, { manyValues: false });
  tokenizer.line = reading.lines.number;
  const reader = new RepeatReader(tokenizer, document);
  const decoder = new StringDecoder('utf8');
  const assembly = new Assembly(reading);
  try {
    for await (const chunk of reading.lines.bytes.chunks(chunkBytes)) {
      reader.write(decoder.write(chunk));
      assembly.add(batch, elements.takePart());
    }
    tokenizer.write(decoder.end());
    tokenizer.end();
    const { hasEdgeList, edgeList, nodeList, outerKeys } = document;
    if (!hasEdgeList && !edgeList) {
      const found = outerKeys.length > 0 ? `: its keys are ${outerKeys.join(', ')}` : '';
      throw badInput(`the JSON has no list of edges${found}`, {
        hint: 'Put the edges in an array under "edges" or "links", or make that array the whole file.',
      });
    }
    assembly.deliver({
      nodeArray: nodeList?.isArray === true && edgeList?.holds === 'edges',
      edgeList: hasEdgeList,
      adjacency: edgeList?.holds === 'adjacency',
      direction: document.direction(),
    });
  } finally {
    assembly.close();
  }
}
