/** Writes a file from front to back, so that a pipe or a compressor can take it. */
import { crc32 } from 'node:zlib';
import { shardCount, weightTypeOf } from '@eic/core';
import type { VertexIds } from '@eic/core';
import type { Hierarchy, UpwardArcs } from '@eic/hierarchy';
import type { ByteWriter } from '@eic/io';
import { allocate, bytesOf, copyBytes } from '@eic/native';
import type { NumberArray } from '@eic/native';
import type { BuiltAdjacency, BuiltCsr, BuiltGraph } from './built.js';
import { checksumBlockCount, encodeHeader, layOut } from './container.js';
import type { Element, Layout, Section } from './container.js';
import {
  ADJACENCY_PARTS,
  CONTRACTION_PARTS,
  CSR_PARTS,
  GROUPS,
  LIGHT_PARTS,
  QUANTUM_PARTS,
  UPWARD_PARTS,
  VERTEX_PARTS,
} from './sections.js';

interface Content extends Omit<Section, 'offset'> {
  chunks(): Iterable<Uint8Array>;
}

const BLOCKS_PER_WRITE = 32;

/** Returns the file's size. `onWritten` hears how many of its bytes are out. */
export async function writeGraph(
  graph: BuiltGraph,
  writer: ByteWriter,
  onWritten?: (done: number, total: number) => void,
): Promise<number> {
  const contents = [
    ...csrContents(GROUPS.network, graph.csr),
    array(GROUPS.vertices + VERTEX_PARTS.vertexAt, graph.vertexAt),
    array(GROUPS.vertices + VERTEX_PARTS.positionOf, graph.positionOf),
    ...idContents(graph.ids),
    ...(graph.csr.reverse ? adjacencyContents(GROUPS.reverse, graph.csr, graph.csr.reverse) : []),
    ...(graph.csr.quantum
      ? [array(GROUPS.quantum + QUANTUM_PARTS.step, Float64Array.of(graph.csr.quantum.step))]
      : []),
    ...optionalContents(graph),
  ];
  const layout = layOut(contents);
  const checksums = new Uint32Array(checksumBlockCount(layout));
  let block = 0;
  // One piece is filled and summed while the one before is being written.
  let writing = Promise.resolve();
  try {
    for (const piece of inPieces(body(layout, contents), BLOCKS_PER_WRITE * layout.blockBytes)) {
      for (let at = 0; at < piece.length; at += layout.blockBytes) {
        checksums[block++] = crc32(piece.subarray(at, at + layout.blockBytes));
      }
      await writing;
      writing = writer.write(piece);
      onWritten?.(Math.min(block * layout.blockBytes, layout.fileBytes), layout.fileBytes);
    }
  } finally {
    await writing;
  }
  await writer.write(bytesOf(checksums));
  return layout.fileBytes;
}

function* body(layout: Layout, contents: readonly Content[]): Generator<Uint8Array> {
  const header = encodeHeader(layout);
  yield header;
  let end = header.length;
  for (const [index, { offset, byteLength }] of layout.sections.entries()) {
    yield new Uint8Array(offset - end);
    yield* contents[index].chunks();
    end = offset + byteLength;
  }
  yield new Uint8Array(layout.bodyBytes - end);
}

/** Regroups bytes into pieces of one size, in two buffers that take turns. */
function* inPieces(chunks: Iterable<Uint8Array>, pieceBytes: number): Generator<Uint8Array> {
  const both = allocate(Uint8Array, 2 * pieceBytes);
  let [piece, other] = [both.subarray(0, pieceBytes), both.subarray(pieceBytes)];
  let filled = 0;
  for (let chunk of chunks) {
    while (chunk.length > 0) {
      const part = chunk.subarray(0, pieceBytes - filled);
      copyBytes(part, piece.subarray(filled));
      filled += part.length;
      chunk = chunk.subarray(part.length);
      if (filled < pieceBytes) continue;
      yield piece;
      [piece, other, filled] = [other, piece, 0];
    }
  }
  if (filled > 0) yield piece.subarray(0, filled);
}

function stream(kind: number, element: Element, byteLength: number, chunks: Content['chunks']): Content {
  return { kind, element, required: true, byteLength, chunks };
}

function array(kind: number, values: NumberArray): Content {
  const element = values instanceof Int32Array ? 'i32' : weightTypeOf(values);
  return stream(kind, element, values.byteLength, () => [bytesOf(values)]);
}

function counts(kind: number, values: readonly number[]): Content {
  const bytes = new Uint8Array(BigUint64Array.from(values, BigInt).buffer);
  return stream(kind, 'u64', bytes.length, () => [bytes]);
}

function adjacencyContents(group: number, csr: BuiltCsr, adjacency: BuiltAdjacency): Content[] {
  const { vertexCount, nonIsolatedCount, quantiles } = csr;
  const { arcCount, shardShift, offsets } = adjacency;
  const shardStarts = [0];
  for (let shard = 0; shard < shardCount(vertexCount, shardShift); shard++) {
    const endVertex = Math.min(vertexCount, (shard + 1) * 2 ** shardShift);
    shardStarts.push(shardStarts[shard] + offsets[endVertex + shard]);
  }
  const targetBytes = arcCount * Int32Array.BYTES_PER_ELEMENT;
  const weightBytes = arcCount * quantiles.BYTES_PER_ELEMENT;
  return [
    counts(group + ADJACENCY_PARTS.counts, [vertexCount, nonIsolatedCount, shardShift]),
    counts(group + ADJACENCY_PARTS.shardStarts, shardStarts),
    array(group + ADJACENCY_PARTS.offsets, offsets),
    stream(group + ADJACENCY_PARTS.targets, 'i32', targetBytes, () => adjacency.targets()),
    stream(group + ADJACENCY_PARTS.weights, weightTypeOf(quantiles), weightBytes, () => adjacency.weights()),
  ];
}

function csrContents(group: number, csr: BuiltCsr): Content[] {
  return [
    array(group + CSR_PARTS.quantiles, csr.quantiles),
    array(group + CSR_PARTS.degrees, csr.degreeHistogram),
    ...adjacencyContents(group, csr, csr),
  ];
}

/** A reader that ignores these is slower, and still right. */
function optionalContents({ csr, hierarchy }: BuiltGraph): Content[] {
  const contents: Content[] = [];
  if (csr.light) {
    contents.push(
      array(GROUPS.light + LIGHT_PARTS.limit, Float64Array.of(csr.light.limit)),
      ...adjacencyContents(GROUPS.light, csr, csr.light),
    );
  }
  if (hierarchy) contents.push(...hierarchyContents(hierarchy));
  return contents.map((content) => ({ ...content, required: false }));
}

function hierarchyContents({
  outgoing,
  incoming,
  blockStarts,
  stageStarts,
  core,
  guide,
}: Hierarchy<BuiltCsr>): Content[] {
  const upward = (group: number, arcs: UpwardArcs): Content[] =>
    Object.entries(UPWARD_PARTS).map(([name, part]) => array(group + part, arcs[name as keyof UpwardArcs]));
  return [
    array(GROUPS.contraction + CONTRACTION_PARTS.blocks, blockStarts),
    array(GROUPS.contraction + CONTRACTION_PARTS.stages, stageStarts),
    ...(guide
      ? [
          array(
            GROUPS.contraction + CONTRACTION_PARTS.guide,
            Float64Array.of(guide.scale, guide.cap, guide.raised),
          ),
        ]
      : []),
    ...upward(GROUPS.outgoing, outgoing),
    ...(incoming === outgoing ? [] : upward(GROUPS.incoming, incoming)),
    ...(core ? csrContents(GROUPS.top, core) : []),
    ...(core?.reverse ? adjacencyContents(GROUPS.topReverse, core, core.reverse) : []),
  ];
}

function idContents(ids: VertexIds): Content[] {
  const group = GROUPS.vertices;
  if (ids.kind === 'range') return [counts(group + VERTEX_PARTS.firstId, [ids.first])];
  if (ids.kind === 'integer') return [array(group + VERTEX_PARTS.integerIds, ids.values)];
  return [array(group + VERTEX_PARTS.idOffsets, ids.offsets), array(group + VERTEX_PARTS.idText, ids.bytes)];
}
