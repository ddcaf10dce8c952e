/** Opening a graph is making views: nothing is copied, and the time does not grow with the graph. */
import { CLIMB_WORDS, MOST_VERTICES, QUANTILE_COUNT, shardCount, tiersOf, damaged } from '@eic/graph';
import type { Graph, Hierarchy, LightLayer, Network, VertexIds } from '@eic/graph';
import { Group } from './group.js';
import type { EicgFile } from './open.js';
import { checkSummaries } from './summaries.js';
import {
  ADJACENCY_PARTS,
  GROUPS,
  HIERARCHY_PARTS,
  LIGHT_PARTS,
  NETWORK_PARTS,
  VERTEX_PARTS,
} from './sections.js';

export function viewGraph(file: EicgFile): Graph {
  const reverse = new Group(file, GROUPS.reverse);
  const network = {
    ...viewNetwork(new Group(file, GROUPS.network)),
    light: viewLightLayer(new Group(file, GROUPS.light)),
    reverse: reverse.has(ADJACENCY_PARTS.counts) ? viewAdjacency(reverse) : undefined,
  };
  const vertices = new Group(file, GROUPS.vertices);
  const { vertexCount } = network;
  const { light, reverse: incoming } = network;
  const differs = [light, incoming].some(
    (other) => other && (other.vertexCount !== vertexCount || other.linkedCount !== network.linkedCount),
  );
  if (differs || (incoming && (incoming.arcCount !== network.arcCount || light)))
    throw damaged('its sections describe different graphs');
  if (vertexCount === 0) throw damaged('it has no vertex');
  return {
    network,
    hierarchy: viewHierarchy(file, network),
    ids: viewIds(vertices, vertexCount),
    vertexAt: vertices.array(VERTEX_PARTS.vertexAt, Int32Array, vertexCount),
    positionOf: vertices.array(VERTEX_PARTS.positionOf, Int32Array, vertexCount),
  };
}

type Rows = Omit<Network, 'quantiles' | 'degreeHistogram'>;

function viewAdjacency(group: Group): Rows {
  const [vertexCount, linkedCount, shardShift] = group.counts(ADJACENCY_PARTS.counts, 3);
  if (vertexCount > MOST_VERTICES || linkedCount > vertexCount || shardShift > 30) {
    throw damaged('its vertex counts are impossible');
  }
  const shards = shardCount(vertexCount, shardShift);
  const starts = group.counts(ADJACENCY_PARTS.shardStarts, shards + 1);
  const arcCount = starts[shards];
  const weightArray = group.weightArray(ADJACENCY_PARTS.weights);
  return {
    vertexCount,
    linkedCount,
    arcCount,
    shardShift,
    offsets: group.array(ADJACENCY_PARTS.offsets, Int32Array, vertexCount + shards),
    shards: starts.slice(1).map((end, shard) => ({
      targets: group.slice(ADJACENCY_PARTS.targets, Int32Array, arcCount, starts[shard], end),
      weights: group.slice(ADJACENCY_PARTS.weights, weightArray, arcCount, starts[shard], end),
    })),
  };
}

function viewNetwork(group: Group): Network {
  const network = {
    ...viewAdjacency(group),
    quantiles: group.array(NETWORK_PARTS.quantiles, group.weightArray(NETWORK_PARTS.weights), QUANTILE_COUNT),
    degreeHistogram: group.array(NETWORK_PARTS.degrees, Int32Array),
  };
  checkSummaries(network);
  return network;
}

function viewLightLayer(group: Group): (LightLayer & Rows) | undefined {
  if (!group.has(LIGHT_PARTS.limit)) return undefined;
  const [limit] = group.array(LIGHT_PARTS.limit, Float64Array, 1);
  if (!(limit > 0 && limit < Infinity)) throw damaged('the limit of its light layer is no weight');
  return { ...viewAdjacency(group), limit };
}

function viewHierarchy(file: EicgFile, { linkedCount, reverse }: Network): Hierarchy | undefined {
  const group = new Group(file, GROUPS.hierarchy);
  if (!group.has(HIERARCHY_PARTS.tiers)) return undefined;
  const hierarchy = {
    core: viewNetwork(new Group(file, GROUPS.core)),
    tiers: group.array(HIERARCHY_PARTS.tiers, Int32Array),
    climbs: group.array(HIERARCHY_PARTS.climbs, Int32Array),
  };
  const tiers = tiersOf(hierarchy);
  const vertices = tiers.reduce((sum, { count }) => sum + count, hierarchy.core.vertexCount);
  const words = tiers.reduce((sum, { count, arity }) => sum + count * arity * CLIMB_WORDS, 0);
  if (
    reverse ||
    hierarchy.core.linkedCount !== hierarchy.core.vertexCount ||
    vertices !== linkedCount ||
    words !== hierarchy.climbs.length ||
    hierarchy.tiers.some((word) => word < 0)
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
