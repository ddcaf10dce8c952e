/** Gets every street out of a graph, and draws them. A city has too many for the page's thread, so a worker runs this. */
import { openGraph } from 'eic/browser';
import { linesOf, trace } from './lines.js';
import { clamp, fromPixel, project } from './view.js';
import type { Extent, Point, View } from './view.js';

/** The ids of a street's two vertices. */
export type Ends = readonly [from: string, to: string];

export interface Street {
  readonly ends: Ends;
  readonly points: Point[];
  readonly extent: Extent;
}

export interface Picture {
  readonly view: View;
  readonly bitmap: ImageBitmap;
  /** Some of the streets in it. */
  readonly sample: Ends[];
}

const SAMPLE_SIZE = 200;
const STRAY_SHARE = 0.01;
/** One long path takes a canvas much longer than many short ones. */
const STREETS_PER_STROKE = 256;

export async function readStreets(source: File | string): Promise<{ streets: Street[]; credit?: string }> {
  // The page has checked the file already.
  const graph = await openGraph(source, { check: false });
  try {
    // One band around all vertices holds each street once, even on an island or behind a one-way street.
    const vertices = Array.from({ length: graph.vertexCount }, (_, index) => graph.idAt(index));
    const { features, attribution } = await graph.isochrone(vertices, {
      bands: [Number.MAX_VALUE],
      nearest: true,
      streets: true,
    });
    const streets = features.flatMap(({ geometry, properties: { from, to } }) =>
      linesOf(geometry).map((line): Street => {
        const points = line.map(project);
        return { ends: [from, to], points, extent: extentOf(points) };
      }),
    );
    return { streets, credit: attribution };
  } finally {
    await graph.close();
  }
}

/** Leaves out the few streets that stray far from the rest, such as an island's ferries. */
export function mainExtent(streets: Street[]): Extent {
  const [[minX, maxX], [minY, maxY]] = [0, 1].map((axis) => {
    const sorted = Float64Array.from(streets, ({ points }) => points[0][axis]).sort();
    const strays = Math.floor(streets.length * STRAY_SHARE);
    const [min, max] = [sorted[strays], sorted[sorted.length - 1 - strays]];
    return strays === 0 ? [-Infinity, Infinity] : [min - (max - min) / 2, max + (max - min) / 2];
  });
  const near = streets.filter(
    ({ extent }) => extent[0] >= minX && extent[1] >= minY && extent[2] <= maxX && extent[3] <= maxY,
  );
  return extentOf(pointsOf(near.length > 0 ? near : streets));
}

function* pointsOf(streets: Street[]): Generator<Point> {
  for (const { points } of streets) yield* points;
}

function extentOf(points: Iterable<Point>): Extent {
  let [minX, minY, maxX, maxY] = [Infinity, Infinity, -Infinity, -Infinity];
  for (const [x, y] of points) {
    minX = Math.min(minX, x);
    minY = Math.min(minY, y);
    maxX = Math.max(maxX, x);
    maxY = Math.max(maxY, y);
  }
  return [minX, minY, maxX, maxY];
}

export function sampleOf(streets: Street[]): Ends[] {
  const count = Math.min(SAMPLE_SIZE, streets.length);
  return Array.from({ length: count }, (_, at) => streets[Math.floor((at * streets.length) / count)].ends);
}

export function drawStreets(streets: Street[], view: View, pixelRatio: number): Picture {
  const [left, top] = fromPixel(view, [0, 0]);
  const [right, bottom] = fromPixel(view, [view.width, view.height]);
  const visible = streets.filter(
    ({ extent }) => extent[0] <= right && extent[1] <= bottom && extent[2] >= left && extent[3] >= top,
  );

  const canvas = new OffscreenCanvas(Math.ceil(view.width * pixelRatio), Math.ceil(view.height * pixelRatio));
  const context = canvas.getContext('2d') as OffscreenCanvasRenderingContext2D;
  context.scale(pixelRatio, pixelRatio);
  context.strokeStyle = '#66727f';
  context.lineJoin = 'round';
  // Crowded streets get thin lines, or they would run together.
  context.lineWidth = clamp(Math.sqrt((view.width * view.height) / visible.length) / 14, 0.3, 2.5);
  for (let first = 0; first < visible.length; first += STREETS_PER_STROKE) {
    context.beginPath();
    for (const { points } of visible.slice(first, first + STREETS_PER_STROKE)) trace(context, view, points);
    context.stroke();
  }
  return { view, bitmap: canvas.transferToImageBitmap(), sample: sampleOf(visible) };
}
