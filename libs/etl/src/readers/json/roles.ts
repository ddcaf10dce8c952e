/** Which of a record's fields are its ends, its weight and its id. */
import { badInput, option, quote } from '@eic/core';
import { findEnds, findNamed, findWeight, plainName } from '../names.js';
import type { ReadOptions } from '../options.js';
import { isDirectionKey } from './direction.js';
import { pathOf } from './record.js';
import type { Field } from './record.js';

export type KeyOptions = Pick<ReadOptions, 'from' | 'to' | 'weight' | 'unweighted' | 'missingWeight'>;

export interface Roles {
  from?: Field;
  to?: Field;
  /** The two ends' keys, as messages name them. Empty unless both are there. */
  endNames: string;
  /** Whether a number at an end may be a position in the list of nodes. */
  mayBePositions: boolean;
  weight?: Field;
  weightName?: string;
  id?: Field;
  name?: Field;
  /** Cytoscape's `group` or Neo4j's `type`, which may say whether this is a node or an edge. */
  marker?: Field;
  /** The key that may say whether this edge is one-way. */
  direction?: Field;
}

/** The keys inside these count as the record's own. A number is a position in an array. */
const BAGS = /^(data|attributes|attrs?|properties|props|metadata|\d+)$/i;
const ID_NAMES = [/^id$/i, /^key$/i, /^\W?_?(node|vertex)?[_ ]?id$/i];
const LABEL_NAMES = [/^name$/i, /^label$/i];
export const THIRD_VALUE = 'value 3';

export function findRoles(fields: readonly Field[], isArray: boolean, options: KeyOptions): Roles {
  const own = ownFields(fields, undefined);
  const names = own.map(({ name }) => name);
  const outer = own.filter(({ owner }) => !owner);
  const named = (wanted: string): Field | undefined => {
    const exact = fields.find((field) => pathOf(field) === wanted);
    const near = own[findNamed(names, wanted) ?? -1] as Field | undefined;
    return exact ?? near ?? fields[findNamed(fields.map(pathOf), wanted) ?? -1];
  };
  const usual = isArray ? { from: 0, to: 1 } : (findEnds(names) ?? unpairedEnds(names));
  const from = options.from === undefined ? (isArray ? outer : own)[usual.from] : named(options.from);
  const to = options.to === undefined ? (isArray ? outer : own)[usual.to] : named(options.to);
  const roles: Roles = {
    from: from && endField(fields, from),
    to: to && endField(fields, to),
    endNames: from && to ? `${isArray ? 'values ' : ''}${label(from)} and ${label(to)}` : '',
    mayBePositions: [from, to].every(
      (end) => end && [end.name, 'index'].includes(endField(fields, end).name),
    ),
    id: isArray ? outer[0] : firstNamed(own, ID_NAMES),
    name: firstNamed(own, LABEL_NAMES),
    marker: outer.find(({ name }) => name === 'group' || name === 'type'),
    // Cytoscape keeps all of an edge in `data`. The other bags hold the user's own attributes.
    direction: own.find(({ name, owner }) => isDirectionKey(name) && (!owner || owner.name === 'data')),
  };
  if (options.unweighted) return roles;
  if (options.weight !== undefined) {
    const weight = named(options.weight);
    return { ...roles, weight, weightName: weight && quote(options.weight) };
  }
  const others = own.filter(
    (field) => ![from, to].some((end) => end && (end === field || end === field.owner)),
  );
  const best = bestWeight(others.map(({ name }) => name));
  const weight = others.find(({ name }) => name === best);
  if (weight) return { ...roles, weight, weightName: quote(weight.name.toLowerCase()) };
  const spare = isArray && outer.length === 3 ? others.find(({ owner }) => !owner) : undefined;
  return spare ? { ...roles, weight: spare, weightName: THIRD_VALUE } : roles;
}

/** Whether one `weightName` beats another. The order is total, so blocks read apart agree on it. */
export function outranks(name: string | undefined, other: string | undefined): boolean {
  if (name === undefined || other === undefined) return name !== undefined;
  return name !== other && bestWeight([name, other]) === name;
}

export function listKeys(fields: readonly Field[]): string {
  const paths = fields.slice(0, 8).map((field) => quote(pathOf(field)));
  return paths.length === 0 ? 'no keys' : `${paths.join(', ')}${fields.length > paths.length ? ', …' : ''}`;
}

/** A longer array may be a row of a matrix, or hold a time before its weight. */
export function refuseLongArray(fields: readonly Field[], options: KeyOptions): void {
  const { length } = fields.filter(({ owner }) => !owner);
  if (length <= 3 || options.unweighted || options.weight !== undefined) return;
  throw badInput(`found an array of ${length} values, where an edge is [from, to] or [from, to, weight]`, {
    hint: `If it is an edge, use ${option('weight', 'POSITION')} or ${option('unweighted')}.`,
  });
}

function bestWeight(names: readonly string[]): string | undefined {
  const sorted = names.toSorted();
  return sorted[findWeight(sorted) ?? -1];
}

/** Outer keys first, so that they win. */
function ownFields(fields: readonly Field[], holder: Field | undefined): Field[] {
  const outer = fields.filter(({ owner }) => owner === holder);
  return [
    ...outer,
    ...fields.filter(({ owner }) => owner && owner.owner === holder && BAGS.test(owner.name)),
  ];
}

/** Half a pair shows a broken edge, or completes the half that an option names. */
function unpairedEnds(names: readonly string[]): { from: number; to: number } {
  const plain = names.map(plainName);
  return {
    from: plain.findIndex((name) => /^(source|from|src)$/.test(name)),
    to: plain.findIndex((name) => /^(target|to|dst)$/.test(name)),
  };
}

/** After a simulation, d3 has put the whole node at each end. */
function endField(fields: readonly Field[], end: Field): Field {
  return firstNamed(ownFields(fields, end), [...ID_NAMES, ...LABEL_NAMES, /^index$/]) ?? end;
}

function firstNamed(fields: readonly Field[], patterns: readonly RegExp[]): Field | undefined {
  return patterns.map((pattern) => fields.find(({ name }) => pattern.test(name))).find(Boolean);
}

function label(field: Field): string {
  return /^\d+$/.test(field.name) ? field.name : quote(field.name.toLowerCase());
}
