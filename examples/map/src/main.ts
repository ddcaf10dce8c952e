/** The page: one click gives the bands around a place, a second gives the route between the two, and a third starts anew. */
import { listenForFiles } from './file-input.js';
import { ZOOM_FACTOR, listenToGestures } from './gestures.js';
import { MapCanvas } from './map.js';
import { closeNetwork, openNetwork } from './open.js';
import type { Network } from './open.js';
import * as panel from './panel.js';
import { findBands, findRoute } from './questions.js';
import type { Degrees } from './view.js';

/** By the number of places that have been picked. */
const PROMPTS = [
  'Click a place to see what lies within reach, then another for the route.',
  'Now click a destination.',
  'Click again to start anew.',
];

const map = new MapCanvas(panel.byId('map') as HTMLCanvasElement, panel.showError);
let network: Network | undefined;
let places: Degrees[] = [];
let isOpening = false;
let latest = new AbortController();

/** Runs one task at a time. A new one aborts the last, whose answer nobody wants any more. */
async function run(task: (signal: AbortSignal) => Promise<void>): Promise<void> {
  latest.abort();
  latest = new AbortController();
  const { signal } = latest;
  panel.clearResult();
  try {
    await task(signal);
  } catch (error) {
    if (!signal.aborted) panel.showError(error);
  }
  if (signal.aborted) return;
  isOpening = false;
  panel.showPrompt(network ? PROMPTS[places.length] : 'Open a graph to begin.');
}

function setPlaces(picked: Degrees[]): void {
  places = picked;
  map.showOverlay({ pins: places });
  panel.byId('clear').hidden = places.length === 0;
}

/** A file that cannot be opened leaves the last graph in place. */
function open(source: File | string): void {
  isOpening = true;
  setPlaces([]);
  void run(async (signal) => {
    const opened = await openNetwork(source, signal, panel.showProgress);
    if (network) closeNetwork(network);
    network = opened;
    map.showNetwork(network);
    panel.showNetwork(network);
  });
}

function ask(picked: Degrees[]): void {
  const asked = network;
  if (!asked || isOpening) return;
  setPlaces(picked);
  void run(async (signal) => {
    if (picked.length === 1) await answerWithBands(asked, signal);
    if (picked.length === 2) await answerWithRoute(asked, signal);
  });
}

async function answerWithBands(asked: Network, signal: AbortSignal): Promise<void> {
  panel.showProgress('Finding the bands…');
  const found = await findBands(asked, places[0], map.streetsInView, signal);
  signal.throwIfAborted();
  map.showOverlay({ pins: [found.origin], bands: found.bands });
  panel.showBands(found, places, asked.unit);
}

async function answerWithRoute(asked: Network, signal: AbortSignal): Promise<void> {
  panel.showProgress('Finding the route…');
  const found = await findRoute(asked, places, signal);
  signal.throwIfAborted();
  const points = found.lines.flat();
  map.showOverlay({ pins: [points[0], points[points.length - 1]], lines: found.lines });
  panel.showRoute(found, places, asked.unit);
}

listenToGestures(map, (pixel) => ask([...(places.length === 1 ? places : []), map.placeAt(pixel)]));
listenForFiles(panel.byId('file') as HTMLInputElement, open);
panel.byId('zoom-in').onclick = () => map.zoom(ZOOM_FACTOR);
panel.byId('zoom-out').onclick = () => map.zoom(1 / ZOOM_FACTOR);
panel.byId('fit').onclick = () => map.fit();
panel.byId('clear').onclick = () => {
  ask([]);
  // The button has gone, and the focus would be lost with it.
  map.canvas.focus();
};
addEventListener('keydown', ({ key }) => {
  if (key === 'Escape') ask([]);
});

open(new URL('town.eicg', document.baseURI).href);
