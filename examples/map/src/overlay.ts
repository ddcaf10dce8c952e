/** Draws an answer on the map. */
import { trace } from './lines.js';
import { project, toPixel } from './view.js';
import type { Degrees, View } from './view.js';

export interface Overlay {
  readonly pins: Degrees[];
  readonly lines?: Degrees[][];
  /** By rising limit. */
  readonly bands?: { rings: Degrees[][] }[];
}

/** From the nearest band outwards. They get lighter, so their order can be told without their hues. */
export const BAND_COLOURS = ['#d9466b', '#f37a4d', '#fbb040', '#f7de63'];
const ROUTE_COLOUR = '#1459c7';
const PIN_RADIUS = 12;

function pathOf(view: View, lines: Degrees[][]): Path2D {
  const path = new Path2D();
  for (const line of lines) trace(path, view, line.map(project));
  return path;
}

export function drawBands(context: CanvasRenderingContext2D, view: View, { bands = [] }: Overlay): void {
  // Each band holds the ones before it, so the last is drawn first.
  for (let band = bands.length - 1; band >= 0; band--) {
    context.fillStyle = BAND_COLOURS[band];
    context.fill(pathOf(view, bands[band].rings), 'evenodd');
  }
}

export function drawRoute(context: CanvasRenderingContext2D, view: View, { lines = [] }: Overlay): void {
  const path = pathOf(view, lines);
  Object.assign(context, { lineJoin: 'round', lineCap: 'round', strokeStyle: 'white', lineWidth: 9 });
  context.stroke(path);
  Object.assign(context, { strokeStyle: ROUTE_COLOUR, lineWidth: 5 });
  context.stroke(path);
}

export function drawPins(context: CanvasRenderingContext2D, view: View, { pins }: Overlay): void {
  Object.assign(context, {
    font: 'bold 13px system-ui, sans-serif',
    textAlign: 'center',
    textBaseline: 'middle',
  });
  pins.forEach((pin, index) => {
    const [x, y] = toPixel(view, project(pin));
    context.beginPath();
    context.arc(x, y, PIN_RADIUS, 0, 2 * Math.PI);
    Object.assign(context, { fillStyle: '#1c2733', strokeStyle: 'white', lineWidth: 2 });
    context.fill();
    context.stroke();
    context.fillStyle = 'white';
    context.fillText('AB'[index], x, y + 1);
  });
}
