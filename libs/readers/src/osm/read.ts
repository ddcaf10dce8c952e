/** Reads an extract of OpenStreetMap as the streets that a profile may use. */
import { lineMetres } from '@eic/geo';
import { allocate, badInput, badUsage, counted, option, quote } from '@eic/graph';
import { packedText } from '../cells.js';
import { conditionsOf } from '../columns/conventions.js';
import type { Findings, Reading } from '../format.js';
import { ROW } from '../kept/kept.js';
import type { ReadOptions } from '../options.js';
import { Spool } from '../spool.js';
import { withStreets } from '../streets/open.js';
import type { StreetColumn } from '../streets/street-cells.js';
import type { Streets } from '../streets/streets.js';
import { noteUnmetValues } from '../weight-faults.js';
import { WAY, createTally } from './elements.js';
import type { Elements, Selection, Tally } from './elements.js';
import { Network } from './network.js';
import type { StreetListener } from './network.js';

type ElementReader = (
  reading: Reading,
  selection: Selection,
  consume: (elements: Elements) => void,
) => Promise<void>;

type Weight = 'seconds' | 'metres';

const CREDIT = '© OpenStreetMap contributors';
const KMH_PER_METRE_A_SECOND = 3.6;
const WEIGHTS = new Map<string, Weight>([
  ['seconds', 'seconds'],
  ['metres', 'metres'],
  ['meters', 'metres'],
]);
const OWN_KEYS = ['name', 'highway'];
const OWN_COLUMNS: StreetColumn[] = [
  ...OWN_KEYS.map((name) => ({ name, type: 'text' as const })),
  { name: 'way', type: 'integer' },
  { name: 'metres', type: 'number', decimals: 2 },
  { name: 'seconds', type: 'number', decimals: 2, byDirection: true },
];
const COLUMN = { way: 2, metres: 3, seconds: 4 };

export async function readOsm(reading: Reading, readElements: ElementReader): Promise<Findings> {
  const { options } = reading;
  const weight = weightOf(options);
  const selection = selectionOf(options);
  const spool = new Spool(options.tempDir);
  try {
    const network = new Network(spool, options.arrays ?? { array: allocate });
    const tally = createTally();
    await readElements(reading, selection, (elements) => {
      network.add(elements);
      addTally(tally, elements.tally);
      reading.onRead?.();
    });
    const { streets } = await withStreets(reading);
    Object.assign(streets, { directed: true, quantum: 0.01, credit: CREDIT });
    await network.join(createStreetWriter(streets, selection, tally, weight));
    noteConditions(reading, tally);
    if (streets.count === 0) throw noStreets(selection, network, tally);
    summarize(reading, streets, selection, { ...network.counts, turnRestrictions: tally.restrictions });
  } finally {
    spool.close();
  }
  const weights = options.unweighted ? 'no weights' : `weights in ${weight}`;
  return { origin: { columns: `the ways of the ${selection.profile} profile, with ${weights}` } };
}

function weightOf({ weight = 'seconds' }: ReadOptions): Weight {
  const known = WEIGHTS.get(weight.toLowerCase());
  if (known) return known;
  throw badUsage(
    `${option('weight')} ${quote(weight)} is no weight of OpenStreetMap's streets`,
    `Use ${option('weight', 'seconds')} or ${option('weight', 'metres')}.`,
  );
}

function selectionOf({ profile = 'car', where, keep = [], keepFor = {} }: ReadOptions): Selection {
  const computed = conditionsOf(where).find(({ column }) => WEIGHTS.has(column));
  if (computed)
    throw badUsage(`${option('where')} tests the tags of ways, and ${quote(computed.column)} is none`);
  const stored = [...OWN_COLUMNS.map(({ name }) => name), ROW, 'lat', 'lon'];
  const more = [...keep, ...Object.values(keepFor).flat()].filter(
    (key) => !stored.includes(key.toLowerCase()),
  );
  return { profile, where, keys: [...OWN_KEYS, ...new Set(more)] };
}

function addTally(total: Tally, part: Tally): void {
  total.restrictions += part.restrictions;
  total.unwanted += part.unwanted;
  for (const value of part.met) total.met.add(value);
  for (const key of part.keys) total.keys.add(key);
}

/** Never 0, since betweenness cannot count paths over such edges. */
const inHundredths = (value: number): number => Math.max(1, Math.round(100 * value)) / 100;
/** Ids travel as numbers only if they are not negative. */
const asId = (id: number): number | string => (id < 0 ? String(id) : id);

function createStreetWriter(
  streets: Streets,
  { keys }: Selection,
  tally: Tally,
  weight: Weight,
): StreetListener {
  // A key that no way has is not declared, and so is refused like any unknown column.
  const more = keys.slice(OWN_KEYS.length).filter((key) => tally.keys.has(key));
  const columns = [...OWN_COLUMNS, ...more.map((name) => ({ name, type: 'inferred' as const }))];
  const cells = streets.declare(columns);
  const columnOfKey = keys.map((key) => columns.findIndex(({ name }) => name === key));
  const speeds = { forward: 0, backward: 0 };
  const secondsAt = (speed: number, metres: number): number =>
    speed > 0 ? inHundredths((KMH_PER_METRE_A_SECOND * metres) / speed) : Infinity;
  return {
    onWay({ ways, cells: texts }, way) {
      speeds.forward = ways[way * WAY.width + WAY.forward];
      speeds.backward = ways[way * WAY.width + WAY.backward];
      cells.setNumber(COLUMN.way, ways[way * WAY.width + WAY.id]);
      columnOfKey.forEach((column, key) => {
        if (column >= 0) cells.setText(column, packedText(texts, way * keys.length + key));
      });
    },
    onStreet(from, to, points, count, fromBarrier, toBarrier) {
      const length = lineMetres(points, 0, count);
      const metres = inHundredths(length);
      const there = fromBarrier ? Infinity : secondsAt(speeds.forward, length);
      const back = toBarrier ? Infinity : secondsAt(speeds.backward, length);
      cells.setNumber(COLUMN.metres, metres);
      cells.setNumber(COLUMN.seconds, there, back);
      const forward = weight === 'metres' && there < Infinity ? metres : there;
      const backward = weight === 'metres' && back < Infinity ? metres : back;
      streets.add(asId(from), asId(to), forward, backward, points, 0, count);
    },
  };
}

function noteConditions({ options, notice }: Reading, { unwanted, met }: Tally): void {
  if (unwanted > 0) notice(`${counted(unwanted, 'way')} left out by ${option('where')}`);
  noteUnmetValues({ options, notice }, met, 'usable way');
}

function noStreets({ profile }: Selection, { counts }: Network, { unwanted }: Tally): Error {
  if (counts.cutWays > 0)
    return badInput('it has ways, but not their nodes', {
      hint: 'Download the nodes too. In an Overpass query, end with "(._;>;); out;" or "out geom;".',
    });
  if (unwanted > 0) return badInput(`${option('where')} leaves no street`, { hint: 'Check its values.' });
  return badInput(`it has no street that the ${profile} profile may use`, {
    hint: `Check that the OpenStreetMap extract is whole and holds ways, or choose another ${option('profile')}.`,
  });
}

function summarize(
  { notice }: Reading,
  streets: Streets,
  { profile }: Selection,
  counts: Network['counts'] & { turnRestrictions: number },
): void {
  const { ways, cutWays, repeatedWays, barriers, turnRestrictions } = counts;
  Object.assign(streets.counts, counts);
  const cut = cutWays > 0 ? `, of which ${cutWays} cut where nodes are missing from the extract` : '';
  streets.summary.push(
    `OpenStreetMap by ${profile}: ${counted(ways, 'way')}${cut}; ${counted(barriers, 'barrier')}`,
    `turn restrictions are not followed; the extract has ${turnRestrictions}`,
  );
  if (repeatedWays > 0) notice(`${counted(repeatedWays, 'way')} listed again; the first listing counts`);
}
