/** Gets any input into the state of a mapped `.eicg` file. Every command and every call opens its graph here. */
import { SMALL_EDGE_COUNT, buildFile } from '@eic/builder';
import type { BuildOptions, BuildReport, ConvertReport } from '@eic/builder';
import { trusted, viewGraph } from '@eic/eicg';
import { badInput, badUsage, option } from '@eic/graph';
import type { EdgeSink, Observer, Preparation } from '@eic/graph';
import { failedToMap, unmap } from '@eic/io';
import type { ByteWriter, Input } from '@eic/io';
import { startPool, withPool } from '@eic/parallel';
import type { GraphInput } from '@eic/readers';
import { holdsEicg, mapInPlace } from '@eic/runtime';
import type { GraphFile, MappedFile } from '@eic/runtime';
import type { Changes } from '../changes/changes.js';
import {
  asksForChanges,
  claimsAnything,
  noticeReadingOptions,
  refuseContradiction,
} from '../options/applicability.js';
import type { FileOptions } from '../options/types.js';
import { readGraphInput } from './graph-input.js';
import type { GraphPaths } from './graph-input.js';
import { throughTemporary } from './temporary-graph.js';

export interface OpenedFile extends GraphFile {
  /** The phases of the conversion, if opening took one. */
  readonly phases?: BuildReport['ms'];
  /** All that the conversion reported. */
  readonly conversion?: ConvertReport;
  /** Under `keepOriginal`, the graph without its changes. The caller unmaps it too. */
  readonly original?: GraphFile;
}

interface OpenOptions extends FileOptions {
  eicgOnly?: boolean;
  preparation?: Preparation;
  /** The graph without its changes will be searched too. */
  compare?: boolean;
  keepOriginal?: boolean;
}

/** A pipe, a compressed file or another format goes through a temporary file that lasts as long as its mapping. */
export async function openGraphFile(path: GraphPaths, options: OpenOptions = {}): Promise<OpenedFile> {
  if (!asksForChanges(options)) return openUnchanged(path, options);
  const { changes, original } = await openForChanges(path, options);
  let isKept = false;
  try {
    const changed = await mapChanged(original, changes, options);
    isKept = options.keepOriginal === true;
    return {
      ...changed,
      preprocessMs: original.preprocessMs + changes.readMs + changed.preprocessMs,
      original: isKept ? original : undefined,
    };
  } finally {
    if (!isKept) unmap(original.mapping);
  }
}

/** Reads the changes first, so that a wrong path fails before a graph is converted. The caller unmaps the graph. */
export async function openForChanges(
  path: GraphPaths,
  options: OpenOptions & { output?: string },
): Promise<{ changes: Changes; original: OpenedFile }> {
  if (options.changes === '-' && [path, options.nodes].flat().includes('-'))
    throw badUsage(`${option('changes')} and the graph cannot both be standard input`, 'Put one in a file.');
  // Only a command says how far to prepare. The library's graph lasts, and must not index its streets on the caller's thread.
  const changes = await readChanges({ ...options, temporary: options.preparation !== undefined });
  const original = await openUnchanged(path, {
    ...options,
    keepFor: { ...options.keepFor, avoid: changes.columns },
    preparation: options.compare ? options.preparation : 'arcs',
  });
  return { changes, original };
}

/** A new graph from an open one, which stays as it is. */
export async function changeGraphFile(
  original: GraphFile,
  options: FileOptions & { by?: string; check?: boolean },
): Promise<GraphFile> {
  return mapChanged(original, await readChanges(options), options);
}

async function readChanges(options: FileOptions & { temporary?: boolean }): Promise<Changes> {
  return (await import('../changes/changes.js')).readChanges(options);
}

async function mapChanged(original: OpenedFile, changes: Changes, options: OpenOptions): Promise<GraphFile> {
  const start = performance.now();
  const file = await throughTemporary(options.tempDir, (writer) =>
    changes.write(original, (produce) => produce(writer)),
  );
  return { ...trusted(file), name: original.name, preprocessMs: performance.now() - start };
}

function openUnchanged(path: GraphPaths, options: OpenOptions): Promise<OpenedFile> {
  return readGraphInput(path, options, async (input) => {
    const isEicg = 'bytes' in input && (await holdsEicg(input));
    if (options.eicgOnly && !isEicg) throw badInput('it is not an .eicg file');
    const file = isEicg
      ? { ...(await mapEicg(input, options)), preprocessMs: 0 }
      : await mapConverted(input, options);
    if (failedToMap(file.mapping)) {
      options.onNotice?.('memory mapping is unavailable, so the graph was read into shared memory');
    }
    return { ...file, name: input.name };
  });
}

/** Refuses the options that the file contradicts, and gives notice of those that have no effect on it. */
export async function mapEicg(input: Input, options: FileOptions): Promise<MappedFile> {
  const inPlace = mapInPlace(input);
  const file =
    inPlace ?? (await throughTemporary(options.tempDir, (writer) => copyInput(input, writer, options)));
  try {
    if (claimsAnything(options)) refuseContradiction(viewGraph(file).csr, options, input.name);
    // A list is decoded like a graph.
    const forLists = ['sourceFile', 'targetFile', 'pairs'].some((name) => name in options)
      ? ['encoding']
      : [];
    const forChanges = [
      ...(asksForChanges(options) ? ['hierarchy', 'tempDir'] : []),
      ...(typeof options.changes === 'string' ? ['encoding', 'decimalMark'] : []),
    ];
    noticeReadingOptions(options, [...forLists, ...forChanges, ...(inPlace ? [] : ['tempDir', 'member'])]);
    return file;
  } catch (error) {
    unmap(file.mapping);
    throw error;
  }
}

async function mapConverted(input: GraphInput, options: FileOptions): Promise<Omit<OpenedFile, 'name'>> {
  const start = performance.now();
  // The parsers and the builder are a bundle of their own, which a search of an .eicg file never loads.
  const { convertInput } = await import('@eic/builder');
  let conversion: ConvertReport | undefined;
  const file = await throughTemporary(options.tempDir, async (writer) => {
    conversion = await convertInput(input, (produce) => produce(writer), options);
  });
  // What this process has just written needs no checking.
  return { ...trusted(file), phases: conversion?.ms, conversion, preprocessMs: performance.now() - start };
}

/** Builds a graph from edges that `feed` has at hand, and maps it. */
export async function openEdges(
  edgeCount: number,
  options: BuildOptions,
  feed: (sink: EdgeSink) => void,
): Promise<GraphFile> {
  const start = performance.now();
  const file = await throughTemporary(options.tempDir, (writer) =>
    withPool(startPool('convert', options, edgeCount <= SMALL_EDGE_COUNT), (pool) =>
      buildFile(
        pool,
        options,
        (produce) => produce(writer),
        (sink) => Promise.resolve(feed(sink)),
      ),
    ),
  );
  return { ...trusted(file), name: 'the graph', preprocessMs: performance.now() - start };
}

/** Writes the rest of the input as it is, and gives the number of bytes. */
export async function copyInput(input: Input, writer: ByteWriter, { onProgress }: Observer): Promise<number> {
  let bytes = 0;
  for await (const chunk of input.bytes.chunks()) {
    await writer.write(chunk);
    bytes += chunk.length;
    onProgress?.({ phase: 'read', unit: 'bytes', done: input.bytesRead(), total: input.file?.size });
  }
  return bytes;
}
