/** Which part of the world a canvas shows. The plane is Web Mercator, in radians, with y growing southwards. */
export type Point = readonly [x: number, y: number];
export type Degrees = readonly [longitude: number, latitude: number];
export type Extent = [minX: number, minY: number, maxX: number, maxY: number];

export interface View {
  readonly centre: Point;
  /** CSS pixels for each unit of the plane. */
  readonly scale: number;
  readonly width: number;
  readonly height: number;
}

const RADIANS_PER_DEGREE = Math.PI / 180;
/** The poles lie at infinity. */
const MAX_LATITUDE = 89;
/** From the whole world to a few centimetres a pixel. */
const [MIN_SCALE, MAX_SCALE] = [30, 1e8];
const FITTED_SHARE = 0.9;

export function clamp(value: number, min: number, max: number): number {
  return Math.min(Math.max(value, min), max);
}

export function project([longitude, latitude]: Degrees): Point {
  const angle = clamp(latitude, -MAX_LATITUDE, MAX_LATITUDE) * RADIANS_PER_DEGREE;
  return [longitude * RADIANS_PER_DEGREE, -Math.asinh(Math.tan(angle))];
}

export function unproject([x, y]: Point): Degrees {
  return [clamp(x / RADIANS_PER_DEGREE, -180, 180), Math.atan(Math.sinh(-y)) / RADIANS_PER_DEGREE];
}

export function toPixel({ centre, scale, width, height }: View, [x, y]: Point): Point {
  return [(x - centre[0]) * scale + width / 2, (y - centre[1]) * scale + height / 2];
}

export function fromPixel({ centre, scale, width, height }: View, [x, y]: Point): Point {
  return [centre[0] + (x - width / 2) / scale, centre[1] + (y - height / 2) / scale];
}

export function fitted(view: View, [minX, minY, maxX, maxY]: Extent): View {
  const scale = FITTED_SHARE * Math.min(view.width / (maxX - minX), view.height / (maxY - minY));
  const centre: Point = [(minX + maxX) / 2, (minY + maxY) / 2];
  return { ...view, centre, scale: clamp(scale, MIN_SCALE, MAX_SCALE) };
}

/** The map moves by so many pixels. */
export function panned(view: View, [right, down]: Point): View {
  return { ...view, centre: fromPixel(view, [view.width / 2 - right, view.height / 2 - down]) };
}

/** What lies at `pixel` stays there. */
export function zoomed(view: View, factor: number, pixel: Point): View {
  const scaled = { ...view, scale: clamp(view.scale * factor, MIN_SCALE, MAX_SCALE) };
  const [x, y] = toPixel(scaled, fromPixel(view, pixel));
  return panned(scaled, [pixel[0] - x, pixel[1] - y]);
}
