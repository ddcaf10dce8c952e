/** Makes up a town on a river, and converts it into public/town.eicg, which the page opens first. */
import { mkdirSync, rmSync, writeFileSync } from 'node:fs';
import { convert } from 'eic';

/** A column and a row of the grid that the town is bent from. */
type Crossing = readonly [x: number, y: number];

const [COLUMNS, ROWS] = [45, 37];
const METRES_PER_DEGREE = 111_195;
const [LATITUDE, LONGITUDE] = [54, 3];
const WORDS =
  `Alder Anchor Barley Beacon Birch Bramble Candle Castle Chapel Cherry Clover Cooper Elm Ferry Forge
  Garden Harbour Hazel Heron Kiln Lantern Linden Market Meadow Mill Orchard Otter Quarry Rope Rowan Saddle Salt
  Tanner Thistle Tower Weaver Willow`.split(/\s+/);

const isMainRoad = (line: number): boolean => line % 9 === 0;
const riverRow = (x: number): number => 19 + 4 * Math.sin(x / 6.5);
const isNorthBank = ([x, y]: Crossing): boolean => y > riverRow(x);

/** From 0 to 1, and the same in every run. */
function noise(x: number, y: number): number {
  return Math.abs(Math.sin(x * 12.9898 + y * 78.233) * 43758.5453) % 1;
}

function isInTown([x, y]: Crossing): boolean {
  const [east, north] = [(2 * x) / (COLUMNS - 1) - 1, (2 * y) / (ROWS - 1) - 1];
  return Math.hypot(east, north) < 0.9 + 0.1 * Math.sin(5 * Math.atan2(north, east));
}

/** Metres east and north. */
function bent([x, y]: Crossing): [number, number] {
  return [
    90 * (x + 1.6 * Math.sin(y / 5) + 0.45 * Math.sin(x / 1.7 + y / 4)),
    90 * (y + 1.3 * Math.sin(x / 7) + 0.4 * Math.sin(y / 1.5 + x / 3)),
  ];
}

function degreesOf([east, north]: [number, number]): string {
  const longitude = LONGITUDE + east / METRES_PER_DEGREE / Math.cos((LATITUDE * Math.PI) / 180);
  return `${longitude.toFixed(6)} ${(LATITUDE + north / METRES_PER_DEGREE).toFixed(6)}`;
}

/** A row of the table of streets, or none where the town has a gap. */
function street(from: Crossing, to: Crossing): string[] {
  const runsEast = from[1] === to[1];
  const line = runsEast ? from[1] : from[0];
  const isMain = isMainRoad(line);
  const isWet = [from, to].some(([x, y]) => Math.abs(y - riverRow(x)) < 1);
  const isBridge = isWet || isNorthBank(from) !== isNorthBank(to);
  if (!isInTown(from) || !isInTown(to) || (isBridge && (runsEast || !isMain))) return [];
  if (!isMain && noise(from[0] + to[0], from[1] + to[1]) < 0.2) return [];

  const points = [0, 0.25, 0.5, 0.75, 1].map((share) =>
    bent([from[0] + share * (to[0] - from[0]), from[1] + share * (to[1] - from[1])]),
  );
  const metres = points
    .slice(1)
    .reduce((sum, [east, north], at) => sum + Math.hypot(east - points[at][0], north - points[at][1]), 0);
  const kilometresPerHour = isMain ? 45 : 20;
  const [main, side] = runsEast ? ['Road', 'Street'] : ['Avenue', line < WORDS.length ? 'Lane' : 'Row'];
  const cells = [
    ...[from, to].map(([x, y]) => y * COLUMNS + x),
    ((3.6 * metres) / kilometresPerHour).toFixed(1),
    metres.toFixed(0),
    `${WORDS[(line * (runsEast ? 7 : 11)) % WORDS.length]} ${isBridge ? 'Bridge' : isMain ? main : side}`,
    line % 9 === 4 ? 'yes' : 'no',
    `"LINESTRING (${points.map(degreesOf).join(', ')})"`,
  ];
  return [cells.join(',')];
}

const rows = ['from,to,seconds,metres,name,oneway,geometry'];
for (let y = 0; y < ROWS; y++)
  for (let x = 0; x < COLUMNS; x++) rows.push(...street([x, y], [x + 1, y]), ...street([x, y], [x, y + 1]));

const folder = new URL('public/', import.meta.url);
const table = new URL('town.csv', folder);
mkdirSync(folder, { recursive: true });
writeFileSync(table, rows.join('\n'));
await convert(table, new URL('town.eicg', folder), {
  directed: true,
  weight: 'seconds',
  quantize: 0.1,
  geometry: 'geometry',
  keep: ['name', 'metres', 'seconds'],
});
rmSync(table);
