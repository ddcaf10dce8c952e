/** How well a graph fits a format: what would be misread is refused, and what is changed or lost is stated. */
import {
  badUsage,
  counted,
  degreeOf,
  findNonInteger,
  idAt,
  incomingOf,
  plainInteger,
  quote,
} from '@eic/graph';
import type { EicError, Graph, Network, VertexIds } from '@eic/graph';
import {
  EDGE_CONVENTIONS,
  HEAVIEST_GAP_WEIGHT,
  countIds,
  findId,
  looksLikeFormula,
  upsetsEdgeList,
} from '@eic/results';
import type { EdgeFormat } from '@eic/results';

/** Throws if the format cannot hold the graph, and otherwise gives the notices. */
export function checkFit(graph: Graph, format: EdgeFormat): string[] {
  const { firstNumber } = EDGE_CONVENTIONS[format];
  if (firstNumber === undefined) return checkKeptIds(graph, format);
  const notices: string[] = [];
  if (!countsFrom(graph.ids, firstNumber)) {
    notices.push(
      `${format} numbers the vertices from ${firstNumber} in vertex order, which changes their ids`,
    );
  }
  const misfit = format === 'gap' ? findNonInteger(graph.network, HEAVIEST_GAP_WEIGHT) : undefined;
  if (misfit !== undefined) throw weightMisfit(misfit);
  if (format === 'dimacs' && !hasIntegerWeights(graph.network)) {
    notices.push('the weights are written as they are, though many DIMACS tools read only integers');
  }
  return notices;
}

export function hasIntegerWeights(network: Network): boolean {
  return findNonInteger(network, Number.MAX_SAFE_INTEGER) === undefined;
}

function weightMisfit(weight: number): EicError {
  return badUsage(
    `gap cannot hold the weight ${weight}: it takes integers up to ${HEAVIEST_GAP_WEIGHT}`,
    'Scale the weights to such integers, or use --format mtx.',
  );
}

function countsFrom(ids: VertexIds, first: number): boolean {
  if (ids.kind === 'range') return ids.first === first;
  for (let position = 0; position < ids.count; position++) {
    if (plainInteger(idAt(ids, position)) !== first + position) return false;
  }
  return true;
}

function checkKeptIds({ network, ids, vertexAt }: Graph, format: EdgeFormat): string[] {
  const isWritten = (position: number): boolean =>
    degreeOf(network, vertexAt[position]) > 0 || degreeOf(incomingOf(network), vertexAt[position]) > 0;
  const misfit = format === 'edgelist' ? findId(ids, upsetsEdgeList, isWritten) : undefined;
  if (misfit !== undefined) {
    throw badUsage(
      `an edge list cannot hold the id ${quote(idAt(ids, misfit))}`,
      'Use --format csv for ids with blanks, quotes, or a leading # or %.',
    );
  }
  const notices: string[] = [];
  const isolated = network.vertexCount - network.linkedCount;
  if (isolated > 0) {
    notices.push(
      `${counted(isolated, 'isolated vertex', 'isolated vertices')} left out, as ${format} holds only edges`,
    );
  }
  const formulas = format === 'csv' ? countIds(ids, looksLikeFormula, isWritten) : 0;
  if (formulas > 0) {
    notices.push(
      `${counted(formulas, 'id')} that a spreadsheet would run as a formula got a leading apostrophe`,
    );
  }
  return notices;
}
