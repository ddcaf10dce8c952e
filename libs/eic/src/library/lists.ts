/** Turns a call's lists of ids and places into positions. */
import { badUsage } from '@eic/graph';
import type { Position } from '@eic/graph';
import type { ListedPlace, ListedVertex, SearchOptions, VertexId } from '../public.js';
import { everyVertex } from '../service/listed.js';
import type { Listed } from '../service/listed.js';
import { PlaceNumbers } from '../service/place-numbers.js';
import type { Service } from '../service/service.js';
import { listOfIds, shownValue, textOfId } from './arguments.js';
import type { GraphState } from './graph-state.js';
import type { IdIndex } from './id-index.js';
import { nowInLibraryWords } from './wording.js';

export type List = Iterable<VertexId | ListedVertex | ListedPlace>;

/** The two lists of a call, with the service and the ids that know their places. */
export interface Lists {
  service: Service;
  ids: IdIndex;
  sources: Listed;
  targets: Listed;
}

/** A list that is not given stands for every vertex. */
export function placeLists(
  graph: GraphState,
  from: List | undefined,
  to: List | undefined,
  options: SearchOptions,
  numbers = new PlaceNumbers(graph.service.graph),
): Lists {
  const [sources, targets] = [from, to].map((list) =>
    list === undefined
      ? everyVertex(graph.ids.ids)
      : listedOf(
          list,
          (position) => numbers.nameAt(position),
          (ids) => placeIds(graph, ids, options, numbers),
        ),
  );
  const service = graph.service.splitAt(numbers);
  return { service, ids: graph.ids.withPlaces(service.splits), sources, targets };
}

/** A place inside an edge gets its position from `numbers`. */
export function placeIds(
  { calls, service }: GraphState,
  ids: readonly string[],
  options: SearchOptions,
  numbers: PlaceNumbers,
): Position[] {
  // Listing the ids ran the caller's code, which may have closed the graph, and names and places are read from it.
  calls.requireOpen();
  return numbers.positionsOf(nowInLibraryWords(() => service.names(options).findPlaces(ids)));
}

/** The same, for questions that only vertices can answer. */
export function findVertices(
  { calls, service }: GraphState,
  ids: readonly string[],
  options: SearchOptions,
): Position[] {
  calls.requireOpen();
  return nowInLibraryWords(() => service.names(options).find(ids));
}

/** `find` gives the positions of ids. */
function listedOf(
  list: List,
  nameAt: (position: Position) => string,
  find: (ids: string[]) => Position[],
): Listed {
  const isIterable = typeof list === 'object' && Symbol.iterator in Object(list);
  const rows = Array.from(isIterable ? list : listOfIds(list as VertexId), (row, index): ListedVertex => {
    if (typeof row !== 'object' || row === null) return { id: row };
    if ('lat' in row && 'lon' in row) return { ...row, id: placeName(row, index) };
    return 'id' in row ? row : { id: row };
  });
  const positions = find(rows.map(({ id }) => textOfId(id)));
  const hasAny = (key: 'label' | 'amount'): boolean => rows.some((row) => row[key] !== undefined);
  return {
    positions,
    labels: hasAny('label')
      ? rows.map(({ label }, row) => String(label ?? nameAt(positions[row])))
      : undefined,
    amounts: hasAny('amount') ? rows.map(amountOf) : undefined,
  };
}

function placeName({ lat, lon }: ListedPlace, row: number): string {
  if (Number.isFinite(lat) && Number.isFinite(lon)) return `@${lat},${lon}`;
  throw badUsage(
    `the lat and lon of row ${row + 1} are ${shownValue(lat)} and ${shownValue(lon)}, and must be numbers`,
    'Give degrees, or leave the row out.',
  );
}

function amountOf({ amount }: ListedVertex, row: number): number {
  if (typeof amount === 'number' && Number.isFinite(amount)) return amount;
  throw badUsage(
    `the amount of row ${row + 1} is ${shownValue(amount)}, and must be a number`,
    'Give every row an amount, or none.',
  );
}
