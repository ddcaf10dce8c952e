/** All words on the page. Names and credits come from files, so they go in as text nodes and never as HTML. */
import type { Network } from './open.js';
import { BAND_COLOURS } from './overlay.js';
import { problemOf } from './problem.js';
import { placeId } from './questions.js';
import type { FoundBands, FoundRoute } from './questions.js';
import { exactly, roughly } from './units.js';
import type { Unit } from './units.js';
import type { Degrees } from './view.js';

export function byId(id: string): HTMLElement {
  return document.getElementById(id) as HTMLElement;
}

function element(tag: string, className: string, ...children: (Node | string)[]): HTMLElement {
  const made = Object.assign(document.createElement(tag), { className });
  made.append(...children);
  return made;
}

export function showNetwork({ name, graph, credit = '' }: Network): void {
  byId('graph-name').textContent = name;
  byId('graph-size').textContent =
    `${exactly(graph.vertexCount)} vertices, ${exactly(graph.edgeCount)} edges`;
  byId('credit').textContent = credit;
}

export function showPrompt(text: string): void {
  byId('status').textContent = text;
  byId('progress').hidden = true;
}

export function showProgress(work: string, share?: number): void {
  const bar = byId('progress') as HTMLProgressElement;
  byId('status').textContent = work;
  bar.hidden = false;
  if (share === undefined) bar.removeAttribute('value');
  else bar.value = share;
}

export function clearResult(): void {
  byId('result').replaceChildren();
  byId('error').replaceChildren();
}

export function showError(error: unknown): void {
  const { message, hint = '' } = problemOf(error);
  byId('error').replaceChildren(element('strong', '', message), element('p', '', hint));
}

export function showRoute({ distance, metres, legs, ms }: FoundRoute, places: Degrees[], unit: Unit): void {
  const length = metres === undefined || unit === 'metres' ? '' : ` · ${roughly(metres, 'metres')}`;
  const items = legs.map((leg) =>
    element(
      'li',
      '',
      element('span', 'name', leg.name),
      element('span', 'note', roughly(leg.distance, unit)),
    ),
  );
  byId('result').replaceChildren(
    element('h2', '', roughly(distance, unit) + length),
    timing('Route', ms, unit),
    element('ol', 'legs', ...items),
    facts(places, { 'Exact distance': `${exactly(distance)} ${unit ?? ''}` }),
  );
}

export function showBands({ bands, ms }: FoundBands, places: Degrees[], unit: Unit): void {
  const items = bands.map(({ limit }, band) => {
    const swatch = element('span', 'swatch');
    swatch.style.background = BAND_COLOURS[band];
    return element('li', '', swatch, `up to ${roughly(limit, unit)}`);
  });
  const legend = Object.assign(element('ol', 'legend', ...items), { ariaLabel: 'Legend' });
  byId('result').replaceChildren(
    element('h2', '', 'Within reach of A'),
    timing('Bands', ms, unit),
    legend,
    facts(places),
  );
}

function timing(subject: string, ms: number, unit: Unit): HTMLElement {
  const caveat = unit ? '' : " Distances are in the unit of the graph's weights.";
  return element('p', 'note', `${subject} found in ${ms.toFixed(1)} ms.${caveat}`);
}

/** Places are spelt as `eic path` takes them. */
function facts(places: Degrees[], others: Record<string, string> = {}): HTMLElement {
  const rows = [
    ...places.map((place, index) => [`Place ${'AB'[index]}`, placeId(place)]),
    ...Object.entries(others),
  ];
  return element(
    'dl',
    'note',
    ...rows.map(([term, value]) => element('div', '', element('dt', '', term), element('dd', '', value))),
  );
}
