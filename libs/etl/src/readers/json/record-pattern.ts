/** A pattern for the text of records that have one record's keys, and values of the same kinds. */
import { AN_ARRAY, AN_OBJECT, NULL, NUMBER, OTHER, STRING } from './record.js';
import type { Field, JsonRecord } from './record.js';

/** V8 refuses a pattern that is too large. */
const MAX_FIELDS = 64;
const LONGEST_KEY = 256;
const BLANKS = String.raw`[ \t\r\n]*`;
const COMMA = `${BLANKS},${BLANKS}`;
const VALUES: Record<number, string | undefined> = {
  [NUMBER]: String.raw`(-?(?:0|[1-9]\d*)(?:\.\d+)?(?:[eE][-+]?\d+)?)`,
  [STRING]: String.raw`"([^"\\\x00-\x1f]*)"`,
  [NULL]: '(null)',
};

export interface RecordPattern {
  /** Sticky, and starts with the comma before the record. It matches valid JSON only, and no escapes in values. */
  readonly next: RegExp;
  /** The slot of each captured value. */
  readonly slots: readonly number[];
}

/** Undefined for a record with very many fields, a very long key, or an array in it. */
export function patternOf({ shape, isArray, kinds, texts }: JsonRecord): RecordPattern | undefined {
  if (shape.slot >= MAX_FIELDS) return undefined;
  const fields = shape.fields();
  if (fields.some(({ name, slot }) => name.length > LONGEST_KEY || holds(AN_ARRAY, slot))) return undefined;
  const slots: number[] = [];

  function holds(text: string, slot: number): boolean {
    return kinds[slot] === OTHER && texts[slot] === text;
  }

  function valueOf(field: Field): string {
    if (holds(AN_OBJECT, field.slot)) return objectOf(field);
    slots.push(field.slot);
    return VALUES[kinds[field.slot]] ?? '(true|false)';
  }

  function listOf(holder: Field | undefined, item: (field: Field) => string): string {
    const items = fields.filter(({ owner }) => owner === holder).map(item);
    return items.length === 0 ? BLANKS : BLANKS + items.join(COMMA) + BLANKS;
  }

  function objectOf(holder?: Field): string {
    return `\\{${listOf(holder, (field) => `${keyOf(field)}${BLANKS}:${BLANKS}${valueOf(field)}`)}\\}`;
  }

  const record = isArray ? `\\[${listOf(undefined, valueOf)}\\]` : objectOf();
  return { next: new RegExp(COMMA + record, 'y'), slots };
}

function keyOf({ name }: Field): string {
  return JSON.stringify(name).replace(/[\\^$.*+?()[\]{}|]/g, '\\$&');
}
