/** Moves the map and picks places on it, by mouse, finger, wheel and keys. */
import type { MapCanvas } from './map.js';
import type { Point } from './view.js';

export const ZOOM_FACTOR = 1.6;
/** A pointer that strays fewer pixels than this has clicked. */
const CLICK_SLACK = 6;
const PIXELS_PER_KEY = 40;
const WHEEL_PIXELS_PER_DOUBLING = 300;
const PIXELS_PER_WHEEL_LINE = 30;

const pixelOf = (event: MouseEvent): Point => [event.offsetX, event.offsetY];
const between = (from: Point, to: Point): Point => [to[0] - from[0], to[1] - from[1]];
const gap = (from: Point, to: Point): number => Math.hypot(...between(from, to));

export function listenToGestures(map: MapCanvas, pick: (pixel: Point) => void): void {
  listenToPointers(map, pick);
  listenToKeys(map, pick);
  const onWheel = (event: WheelEvent): void => {
    event.preventDefault();
    const pixels = event.deltaY * (event.deltaMode === event.DOM_DELTA_PIXEL ? 1 : PIXELS_PER_WHEEL_LINE);
    map.zoom(2 ** (-pixels / WHEEL_PIXELS_PER_DOUBLING), pixelOf(event));
  };
  map.canvas.addEventListener('wheel', onWheel, { passive: false });
}

function listenToPointers(map: MapCanvas, pick: (pixel: Point) => void): void {
  const { canvas } = map;
  const pointers = new Map<number, Point>();
  let isClick = false;

  canvas.addEventListener('pointerdown', (event) => {
    if (event.button !== 0) return;
    canvas.setPointerCapture(event.pointerId);
    pointers.set(event.pointerId, pixelOf(event));
    isClick = pointers.size === 1;
  });
  canvas.addEventListener('pointermove', (event) => {
    const [before, now] = [pointers.get(event.pointerId), pixelOf(event)];
    if (!before || (isClick && gap(before, now) < CLICK_SLACK)) return;
    isClick = false;
    pointers.set(event.pointerId, now);
    const other = [...pointers.values()].find((pixel) => pixel !== now);
    // In a pinch, what lies between the fingers stays between them.
    const [right, down] = between(before, now);
    map.pan([right / pointers.size, down / pointers.size]);
    if (other && gap(other, before) > 0)
      map.zoom(gap(other, now) / gap(other, before), [(other[0] + now[0]) / 2, (other[1] + now[1]) / 2]);
  });
  canvas.addEventListener('pointerup', (event) => {
    if (pointers.delete(event.pointerId) && isClick) pick(pixelOf(event));
  });
  canvas.addEventListener('pointercancel', (event) => pointers.delete(event.pointerId));
}

function listenToKeys(map: MapCanvas, pick: (pixel: Point) => void): void {
  const actions: Partial<Record<string, () => void>> = {
    ArrowLeft: () => map.pan([PIXELS_PER_KEY, 0]),
    ArrowRight: () => map.pan([-PIXELS_PER_KEY, 0]),
    ArrowUp: () => map.pan([0, PIXELS_PER_KEY]),
    ArrowDown: () => map.pan([0, -PIXELS_PER_KEY]),
    '+': () => map.zoom(ZOOM_FACTOR),
    '=': () => map.zoom(ZOOM_FACTOR),
    '-': () => map.zoom(1 / ZOOM_FACTOR),
    Enter: () => pick(map.middle),
    ' ': () => pick(map.middle),
  };
  map.canvas.addEventListener('keydown', (event) => {
    const action = actions[event.key];
    if (!action || event.ctrlKey || event.metaKey || event.altKey) return;
    event.preventDefault();
    action();
  });
}
