/** From GeoJSON's lines to a canvas's paths. */
import type { LineFeature } from 'eic/browser';
import { toPixel } from './view.js';
import type { Degrees, Point, View } from './view.js';

/** A line that crosses the date line comes in parts. */
export function linesOf(geometry: LineFeature['geometry']): Degrees[][] {
  if (!geometry) return [];
  return geometry.type === 'LineString' ? [geometry.coordinates] : geometry.coordinates;
}

export function trace(path: CanvasPath, view: View, line: Point[]): void {
  path.moveTo(...toPixel(view, line[0]));
  for (let at = 1; at < line.length; at++) path.lineTo(...toPixel(view, line[at]));
}
