/** Opening a graph is making views: nothing is copied, and the time does not grow with the graph. */
import { MAX_VERTICES, QUANTILE_COUNT, damaged, shardCount } from '@eic/core';
import type { CsrGraph, LightLayer, VertexIds } from '@eic/core';
import { UP_ARC_WORDS, levelBlocksOf } from '@eic/hierarchy';
import type { Hierarchy, PreparedGraph } from '@eic/hierarchy';
import { Group } from './group.js';
import type { EicgFile } from './open.js';
import {
  ADJACENCY_PARTS,
  CSR_PARTS,
  GROUPS,
  HIERARCHY_PARTS,
  LIGHT_PARTS,
  VERTEX_PARTS,
} from './sections.js';
import { checkSummaries } from './summaries.js';

export function viewGraph(file: EicgFile): PreparedGraph {
  const reverse = new Group(file, GROUPS.reverse);
  const csr = {
    ...viewCsr(new Group(file, GROUPS.network)),
    light: viewLightLayer(new Group(file, GROUPS.light)),
    reverse: reverse.has(ADJACENCY_PARTS.counts) ? viewAdjacency(reverse) : undefined,
  };
  const vertices = new Group(file, GROUPS.vertices);
  const { vertexCount } = csr;
  const { light, reverse: incoming } = csr;
  const differs = [light, incoming].some(
    (other) =>
      other && (other.vertexCount !== vertexCount || other.nonIsolatedCount !== csr.nonIsolatedCount),
  );
  if (differs || (incoming && (incoming.arcCount !== csr.arcCount || light)))
    throw damaged('its sections describe different graphs');
  if (vertexCount === 0) throw damaged('it has no vertex');
  return {
    csr,
    hierarchy: viewHierarchy(file, csr),
    ids: viewIds(vertices, vertexCount),
    vertexAt: vertices.array(VERTEX_PARTS.vertexAt, Int32Array, vertexCount),
    positionOf: vertices.array(VERTEX_PARTS.positionOf, Int32Array, vertexCount),
  };
}

type CountedAdjacency = Omit<CsrGraph, 'quantiles' | 'degreeHistogram'>;

function viewAdjacency(group: Group): CountedAdjacency {
  const [vertexCount, nonIsolatedCount, shardShift] = group.counts(ADJACENCY_PARTS.counts, 3);
  if (vertexCount > MAX_VERTICES || nonIsolatedCount > vertexCount || shardShift > 30) {
    throw damaged('its vertex counts are impossible');
  }
  const shards = shardCount(vertexCount, shardShift);
  const starts = group.counts(ADJACENCY_PARTS.shardStarts, shards + 1);
  const arcCount = starts[shards];
  const weightArray = group.weightArray(ADJACENCY_PARTS.weights);
  return {
    vertexCount,
    nonIsolatedCount,
    arcCount,
    shardShift,
    offsets: group.array(ADJACENCY_PARTS.offsets, Int32Array, vertexCount + shards),
    shards: starts.slice(1).map((end, shard) => ({
      targets: group.slice(ADJACENCY_PARTS.targets, Int32Array, arcCount, starts[shard], end),
      weights: group.slice(ADJACENCY_PARTS.weights, weightArray, arcCount, starts[shard], end),
    })),
  };
}

function viewCsr(group: Group): CsrGraph {
  const csr = {
    ...viewAdjacency(group),
    quantiles: group.array(CSR_PARTS.quantiles, group.weightArray(CSR_PARTS.weights), QUANTILE_COUNT),
    degreeHistogram: group.array(CSR_PARTS.degrees, Int32Array),
  };
  checkSummaries(csr);
  return csr;
}

function viewLightLayer(group: Group): (LightLayer & CountedAdjacency) | undefined {
  if (!group.has(LIGHT_PARTS.limit)) return undefined;
  const [limit] = group.array(LIGHT_PARTS.limit, Float64Array, 1);
  if (!(limit > 0 && limit < Infinity)) throw damaged('the limit of its light layer is no weight');
  return { ...viewAdjacency(group), limit };
}

function viewHierarchy(file: EicgFile, { nonIsolatedCount, reverse }: CsrGraph): Hierarchy | undefined {
  const group = new Group(file, GROUPS.hierarchy);
  if (!group.has(HIERARCHY_PARTS.tiers)) return undefined;
  const hierarchy = {
    core: viewCsr(new Group(file, GROUPS.core)),
    levelBlocks: group.array(HIERARCHY_PARTS.tiers, Int32Array),
    upwardArcs: group.array(HIERARCHY_PARTS.climbs, Int32Array),
  };
  const levelBlocks = levelBlocksOf(hierarchy);
  const vertices = levelBlocks.reduce((sum, { count }) => sum + count, hierarchy.core.vertexCount);
  const words = levelBlocks.reduce((sum, { count, upDegree }) => sum + count * upDegree * UP_ARC_WORDS, 0);
  if (
    reverse ||
    hierarchy.core.nonIsolatedCount !== hierarchy.core.vertexCount ||
    vertices !== nonIsolatedCount ||
    words !== hierarchy.upwardArcs.length ||
    hierarchy.levelBlocks.some((word) => word < 0)
  ) {
    throw damaged('the tiers of its hierarchy do not add up');
  }
  return hierarchy;
}

function viewIds(group: Group, count: number): VertexIds {
  if (group.has(VERTEX_PARTS.firstId))
    return { kind: 'range', count, first: group.counts(VERTEX_PARTS.firstId, 1)[0] };
  if (group.has(VERTEX_PARTS.integerIds)) {
    return { kind: 'integer', count, values: group.array(VERTEX_PARTS.integerIds, Float64Array, count) };
  }
  const offsets = group.array(VERTEX_PARTS.idOffsets, Int32Array, count + 1);
  return { kind: 'text', count, offsets, bytes: group.array(VERTEX_PARTS.idText, Uint8Array) };
}
