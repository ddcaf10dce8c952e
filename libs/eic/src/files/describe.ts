import { FORMAT_VERSION, StoredColumns, sectionName, viewGraph, viewOrigin } from '@eic/eicg';
import type { ColumnEntry, Origin } from '@eic/eicg';
import {
  edgesOf,
  findComponents,
  findStrongComponents,
  fromQuanta,
  idAt,
  inFile,
  weightAtShare,
  weightTypeOf,
} from '@eic/graph';
import type { Graph, Observer, VertexIds, WeightType } from '@eic/graph';
import { unmap } from '@eic/io';
import { InlinePool } from '@eic/parallel';
import type { ThreadOptions } from '@eic/parallel';
import { Session, checkChecksums } from '@eic/runtime';
import type { GraphFile } from '@eic/runtime';
import { highDegree } from '@eic/search';
import { DIAMETER_QUESTION, diameterOf } from '../service/diameter.js';

export interface GraphInfo {
  formatVersion: number;
  bytes: number;
  vertices: number;
  edges: number;
  directed: boolean;
  ids: { kind: VertexIds['kind']; first: string; last: string };
  /** `high` is the paper's highD(0). */
  degrees: { isolated: number; leaves: number; mean: number; high: number; max: number };
  /** The quartiles come from the quantile table, and so from a sample. */
  weights: {
    type: WeightType;
    min: number;
    lowerQuartile: number;
    median: number;
    upperQuartile: number;
    max: number;
  };
  /** The quantum that the weights were rounded to, if they were. */
  quantize?: number;
  /** `exact` is false if it only gives potentials. */
  hierarchy?: { arcs: number; coreVertices: number; exact: boolean };
  /** One-way arcs count as two-way here. `example` is the id of a vertex in the largest. */
  components: { count: number; largest: number; example: string };
  /** Only of a directed graph: the sets of vertices that all reach each other. */
  strongComponents?: GraphInfo['components'];
  /** The largest finite distance, if it was asked for, with its two ends and what finding it took. */
  diameter?: number;
  diameterEnds?: [from: string, to: string];
  diameterSearches?: number;
  /** How the table or JSON file was read that it was converted from. */
  read?: Origin;
  /** Those that were stored with it, if any. `coordinates` are the names of x or the longitude, and of y or the latitude. */
  columns?: {
    edges: ColumnEntry[];
    vertices: ColumnEntry[];
    coordinates?: { x: string; y: string; projected: boolean };
  };
  /** The bytes that the shapes of its streets take, if it has any. */
  shapeBytes?: number;
  /** What maps and GeoJSON say of the data's source. */
  credit?: string;
  shards: number;
  sections: { name: string; offset: number; bytes: number }[];
}

type DescribeOptions = ThreadOptions & Observer & { diameter?: boolean };

/** Checks the file, describes it and unmaps it. `ms` comes only with a diameter. */
export function describeGraph(
  file: GraphFile,
  options: DescribeOptions = {},
): Promise<GraphInfo & { ms?: { search: number } }> {
  return readChecked(file, async () => ({
    ...describe(file),
    ...(options.diameter && (await describeDiameter(file, options))),
  }));
}

/** The same for its size alone, which needs no search. */
export function sizeOfGraph(file: GraphFile): Promise<Pick<GraphInfo, 'vertices' | 'edges'>> {
  return readChecked(file, () => {
    const { csr } = viewGraph(file);
    return { vertices: csr.vertexCount, edges: edgesOf(csr) };
  });
}

async function readChecked<T>(file: GraphFile, read: () => T | Promise<T>): Promise<T> {
  try {
    await checkChecksums(file, new InlinePool());
    return await read();
  } catch (error) {
    throw inFile(file.name, error);
  } finally {
    unmap(file.mapping);
  }
}

async function describeDiameter(
  file: GraphFile,
  { threads, onProgress }: DescribeOptions,
): Promise<Partial<GraphInfo> & { ms: { search: number } }> {
  const session = await Session.start(file, { threads, question: DIAMETER_QUESTION, keepFile: true });
  try {
    const start = performance.now();
    const { distance, from, to, searches } = await diameterOf(session, { onProgress });
    const ms = { search: performance.now() - start };
    return { diameter: distance, diameterEnds: [from, to], diameterSearches: searches, ms };
  } finally {
    await session.close();
  }
}

function describeStrongComponents({ csr, ids, vertexAt }: Graph): GraphInfo['components'] {
  const { count, largest, sizeAround } = findStrongComponents(csr);
  const first = vertexAt.findIndex((vertex) => sizeAround(vertex) === largest);
  return { count, largest, example: idAt(ids, first) };
}

function describe(file: GraphFile): GraphInfo {
  const graph = viewGraph(file);
  const { csr, ids, hierarchy, positionOf } = graph;
  const columns = new StoredColumns(file);
  const { shapeOffsets, shapePoints } = columns.sections;
  const { count, largest, hub } = findComponents(csr);
  const { vertexCount, arcCount, degreeHistogram: histogram, quantiles } = csr;
  const withDegree = (degree: number): number =>
    histogram.find((_, at) => at % 2 === 1 && histogram[at - 1] === degree) ?? 0;
  const [min, lowerQuartile, median, upperQuartile, max] = [0, 0.25, 0.5, 0.75, 1].map((share) =>
    fromQuanta(weightAtShare(quantiles, share), csr.quantum),
  );
  return {
    formatVersion: FORMAT_VERSION,
    bytes: file.layout.fileBytes,
    vertices: vertexCount,
    edges: edgesOf(csr),
    directed: csr.reverse !== undefined,
    ids: { kind: ids.kind, first: idAt(ids, 0), last: idAt(ids, vertexCount - 1) },
    degrees: {
      isolated: vertexCount - csr.nonIsolatedCount,
      leaves: withDegree(1),
      mean: arcCount / vertexCount,
      high: highDegree(histogram),
      max: histogram[histogram.length - 2],
    },
    weights: { type: weightTypeOf(quantiles), min, lowerQuartile, median, upperQuartile, max },
    quantize: csr.quantum?.size,
    hierarchy: hierarchy && {
      arcs: hierarchy.outgoing.heads.length + (csr.reverse ? hierarchy.incoming.heads.length : 0),
      coreVertices: hierarchy.tileStarts[0],
      exact: !hierarchy.potentials,
    },
    components: { count, largest, example: idAt(ids, positionOf[hub]) },
    strongComponents: csr.reverse && describeStrongComponents(graph),
    read: viewOrigin(file),
    columns: describeColumns(columns),
    shapeBytes: columns.hasShapes
      ? shapeOffsets.values.byteLength + shapePoints.values.byteLength
      : undefined,
    credit: columns.credit,
    shards: csr.shards.length,
    sections: file.layout.sections.map(({ kind, offset, byteLength }) => ({
      name: sectionName(kind),
      offset,
      bytes: byteLength,
    })),
  };
}

function describeColumns({
  all,
  directory: { edges, vertices, coordinates },
}: StoredColumns): GraphInfo['columns'] {
  if (all.length === 0) return undefined;
  return {
    edges: edges.map(({ name, type }) => ({ name, type: type === 'row' ? 'integer' : type })),
    vertices,
    coordinates: coordinates && {
      x: vertices[coordinates.x].name,
      y: vertices[coordinates.y].name,
      projected: coordinates.projected === true,
    },
  };
}
