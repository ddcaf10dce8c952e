/** Files that are no graph that we read, but whose lines could pass for an edge list's. */
import { badInput, option } from '@eic/core';
import { SPACE } from './ascii.js';
import type { Head } from './lines.js';

const KINDS = {
  'XML or HTML': /^\s*<(\?xml|!doctype|!--|graphml|gexf|html)/i,
  GML: /^\s*graph\s*\[/m,
  Graphviz: /^\s*(strict\s+)?(di)?graph(\s+("[^"]*"|\w+))?\s*\{/m,
  'a Git LFS pointer': /^version https:\/\/git-lfs/,
  'a list of DIMACS queries or coordinates': /^p\s+aux\s+sp\b/m,
};

export function refuseBinary(bytes: Uint8Array): void {
  const controls = bytes.filter((byte) => byte < SPACE && (byte < 0x09 || byte > 0x0d)).length;
  if (controls > 2 && controls > bytes.length / 50) {
    throw badInput('it is neither an .eicg file nor a graph that eic reads, but binary data', {
      hint: `Check the path. If it is text, name its encoding with ${option('encoding')}.`,
    });
  }
}

export function refuseForeignText({ bytes, name }: Head): void {
  const start = Buffer.from(bytes.subarray(0, 2048)).toString();
  const kind = Object.entries(KINDS).find(([, pattern]) => pattern.test(start))?.[0];
  if (kind)
    throw badInput(`it is ${kind}, which eic does not read`, {
      hint: 'Save the graph as CSV, JSON or an edge list.',
    });
  if (name.endsWith('.v') && /^\d+\s*[\r\n]/.test(start)) {
    throw badInput('it lists only the vertices of a Graphalytics graph', {
      hint: 'Give the .e file beside it.',
    });
  }
}
