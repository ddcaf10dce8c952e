/** Errors and notices in the library's own words: a caller has properties to set, and no flags. */
import { spellOptions, spellOptionsInError } from '@eic/graph';
import type { Observer, Speller } from '@eic/graph';
import { refuseUnfitPlatform } from '@eic/native';
import { namingShortage } from '@eic/parallel';
import { specNamed } from '../options/lookup.js';
import type { FileOptions } from '../options/types.js';
import { namingOwnFailure, warn } from './platform.js';

const PLACEHOLDER = /^[A-Z]+$/;

export const spellAsProperty: Speller = (name, text) => {
  const kind = specNamed(name, 'ConvertOptions')?.value;
  if (kind?.type === 'boolean') return `\`${name}: ${text ?? true}\``;
  if (text === undefined) return `\`${name}\``;
  const bare = PLACEHOLDER.test(text) || typeof kind?.parse?.(text) === 'number';
  return `\`${name}: ${bare ? text : `'${text}'`}\``;
};

let isPlatformFit = false;

/** Every call of the library ends here. */
export async function inLibraryWords<T>(call: () => Promise<T>): Promise<T> {
  try {
    if (!isPlatformFit) refuseUnfitPlatform();
    isPlatformFit = true;
    return await call();
  } catch (error) {
    throw spellOptionsInError(namingOwnFailure(namingShortage(error)), spellAsProperty);
  }
}

/** The same, for a call that does not wait. */
export function nowInLibraryWords<T>(call: () => T): T {
  try {
    return call();
  } catch (error) {
    throw spellOptionsInError(error, spellAsProperty);
  }
}

const warned = new Set<string>();

/** For a likely mistake that released programs may make, and that must therefore not throw. */
export function warnOnce(text: string): void {
  if (warned.has(text)) return;
  warned.add(text);
  warn(spellOptions(text, spellAsProperty));
}

/** Where a call's notices go. What the caller gave and we pass over is a warning if nobody listens. */
export function listenersOf({ onNotice }: Observer): Pick<FileOptions, 'onNotice' | 'onIgnored'> {
  const spelled = onNotice && ((notice: string) => onNotice(spellOptions(notice, spellAsProperty)));
  return { onNotice: spelled, onIgnored: spelled ?? warnOnce };
}
