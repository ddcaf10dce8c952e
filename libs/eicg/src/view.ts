/** Opening a graph is making views: nothing is copied, and the time does not grow with the graph. */
import { CLIMB_WORDS, MOST_VERTICES, QUANTILE_COUNT, WEIGHT_ARRAYS, shardCount, tiersOf } from '@eic/graph';
import type { Graph, Hierarchy, LightLayer, Network, VertexIds, WeightArray, WeightType } from '@eic/graph';
import { viewOf } from '@eic/io';
import type { ArrayType, NumberArray } from '@eic/native';
import { ELEMENT_ARRAYS, damaged } from './container.js';
import type { Section } from './container.js';
import type { EicgFile } from './open.js';
import {
  ADJACENCY_PARTS,
  GROUPS,
  HIERARCHY_PARTS,
  LIGHT_PARTS,
  NETWORK_PARTS,
  VERTEX_PARTS,
  sectionName,
} from './sections.js';

const LONGEST_VIEW = 2 ** 32 - 1;

export function viewGraph(file: EicgFile): Graph {
  const reverse = new Group(file, GROUPS.reverse);
  const network = {
    ...viewNetwork(new Group(file, GROUPS.network)),
    light: viewLightLayer(new Group(file, GROUPS.light)),
    reverse: reverse.has(ADJACENCY_PARTS.counts) ? viewAdjacency(reverse) : undefined,
  };
  const vertices = new Group(file, GROUPS.vertices);
  const { vertexCount } = network;
  if (vertexCount === 0) throw damaged('it has no vertex');
  return {
    network,
    hierarchy: viewHierarchy(file, network),
    ids: viewIds(vertices, vertexCount),
    vertexAt: vertices.array(VERTEX_PARTS.vertexAt, Int32Array, vertexCount),
    positionOf: vertices.array(VERTEX_PARTS.positionOf, Int32Array, vertexCount),
  };
}

function viewAdjacency(group: Group): Omit<Network, 'quantiles' | 'degreeHistogram'> {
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
  return {
    ...viewAdjacency(group),
    quantiles: group.array(NETWORK_PARTS.quantiles, group.weightArray(NETWORK_PARTS.weights), QUANTILE_COUNT),
    degreeHistogram: group.array(NETWORK_PARTS.degrees, Int32Array),
  };
}

function viewLightLayer(group: Group): LightLayer | undefined {
  if (!group.has(LIGHT_PARTS.limit)) return undefined;
  return { ...viewAdjacency(group), limit: group.array(LIGHT_PARTS.limit, Float64Array, 1)[0] };
}

function viewHierarchy(file: EicgFile, { linkedCount }: Network): Hierarchy | undefined {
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

/** The sections of one group, each checked for its type and size as it is asked for. */
class Group {
  constructor(
    private readonly file: EicgFile,
    private readonly base: number,
  ) {}

  has(part: number): boolean {
    return this.file.layout.sections.some(({ kind }) => kind === this.base + part);
  }

  weightArray(part: number): ArrayType<WeightArray> {
    const { element = '' } = this.section(part);
    if (!(element in WEIGHT_ARRAYS)) throw this.misshapen(part);
    return WEIGHT_ARRAYS[element as WeightType];
  }

  counts(part: number, length: number): number[] {
    const { element, offset, byteLength } = this.section(part);
    if (element !== 'u64' || byteLength !== 8 * length) throw this.misshapen(part);
    const halves = viewOf(this.file.mapping, Uint32Array, offset, 2 * length);
    return Array.from({ length }, (_, index) =>
      smallIfPossible(halves[2 * index] + halves[2 * index + 1] * 2 ** 32),
    );
  }

  array<T extends NumberArray>(part: number, type: ArrayType<T>, length?: number): T {
    length ??= Math.floor(this.section(part).byteLength / type.BYTES_PER_ELEMENT);
    return this.slice(part, type, length, 0, length);
  }

  slice<T extends NumberArray>(
    part: number,
    type: ArrayType<T>,
    length: number,
    begin: number,
    end: number,
  ): T {
    const { element, offset, byteLength } = this.section(part);
    const size = type.BYTES_PER_ELEMENT;
    const stored: unknown = element && element !== 'u64' && ELEMENT_ARRAYS[element];
    const fits = begin <= end && end <= length && (end - begin) * size <= LONGEST_VIEW;
    if (stored !== type || byteLength !== length * size || !fits) throw this.misshapen(part);
    return viewOf(this.file.mapping, type, offset + begin * size, end - begin);
  }

  private section(part: number): Section {
    const section = this.file.layout.sections.find(({ kind }) => kind === this.base + part);
    if (!section) throw damaged(`it lacks section ${sectionName(this.base + part)}`);
    return section;
  }

  private misshapen(part: number): Error {
    return damaged(`section ${sectionName(this.base + part)} has the wrong type or size`);
  }
}

/** V8 would keep the sum as a float, and loops that count up to it would compute in floats too. */
function smallIfPossible(count: number): number {
  return count === (count | 0) ? count | 0 : count;
}
