/** Every structural rule of the format. A file with right checksums can still break them, if its writer did. */
import { damaged } from '@eic/graph';
import type { Adjacency, Graph, Network } from '@eic/graph';
import { defineJob } from '@eic/parallel';
import type { Member, Team } from '@eic/parallel';
import type { EicgFile } from '../open.js';
import { viewGraph } from '../view.js';
import { climbFault } from './climbs.js';
import { degreeFault, lightLayerFault, offsetFault, rowFault, symmetryFault } from './rows.js';
import type { Range } from './rows.js';
import { vertexFault } from './vertices.js';

type Rule = (graph: Graph, member: Member) => string | undefined;

/** A member's vertices, with about an even share of the arcs: the hubs come first. */
function rangeOf(
  { offsets, shards, shardShift, arcCount, vertexCount }: Network,
  { rank, size }: Member,
): Range {
  const cut = (part: number): number => {
    if (part === size) return vertexCount;
    let left = (arcCount * part) / size;
    let shard = 0;
    while (shard < shards.length - 1 && left > shards[shard].targets.length)
      left -= shards[shard++].targets.length;
    let vertex = shard * 2 ** shardShift;
    while (vertex < vertexCount && vertex >>> shardShift === shard && offsets[vertex + shard] < left)
      vertex++;
    return vertex;
  };
  return [cut(rank), cut(rank + 1)];
}

function firstOf<T>(
  items: readonly (T | undefined)[],
  fault: (item: T) => string | undefined,
): string | undefined {
  return items.reduce<string | undefined>((found, item) => found ?? (item && fault(item)), undefined);
}

function forNetworks(fault: (network: Network, member: Member, isCore: boolean) => string | undefined): Rule {
  return ({ network, hierarchy }, member) => {
    const inCore = hierarchy && fault(hierarchy.core, member, true);
    return fault(network, member, false) ?? (inCore && `in the core, ${inCore}`);
  };
}

function onLeader(rule: Rule): Rule {
  return (graph, member) => (member.rank === 0 ? rule(graph, member) : undefined);
}

const SYMMETRY = forNetworks((network, member) => symmetryFault(network, rangeOf(network, member)));

/** Each relies on those before it. */
const RULES: Rule[] = [
  onLeader(
    forNetworks((network) =>
      firstOf<Adjacency>([network, network.light, network.reverse], (each) =>
        offsetFault(each, network.vertexCount),
      ),
    ),
  ),
  forNetworks((network, member) =>
    firstOf<Adjacency>([network, network.reverse], (each) =>
      rowFault(network, each, rangeOf(network, member)),
    ),
  ),
  SYMMETRY,
  ({ network }, member) => network.light && lightLayerFault(network, network.light, rangeOf(network, member)),
  onLeader(forNetworks((network, _, isCore) => degreeFault(network, isCore))),
  onLeader(vertexFault),
  onLeader(({ network, hierarchy }) => hierarchy && climbFault(network, hierarchy)),
];

export const structureJob = defineJob(
  'structure',
  ({ file, rule }: { file: EicgFile; rule: number }, member): string | undefined =>
    RULES[rule](
      member.keep('graph to check', () => viewGraph(file)),
      member,
    ),
);

/** Symmetry takes a cache miss for each arc, and longer than all other rules together. */
export async function checkStructure(file: EicgFile, team: Team, { symmetry = true } = {}): Promise<void> {
  for (const rule of RULES.keys()) {
    if (RULES[rule] === SYMMETRY && !symmetry) continue;
    const fault = (await team.all(structureJob, { file, rule })).find(Boolean);
    if (fault) throw damaged(fault);
  }
}
