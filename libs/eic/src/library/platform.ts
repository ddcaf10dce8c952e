/** Where the library in Node differs from that in a page, whose own versions are in platform.browser.ts. */
import type { SessionOptions } from '@eic/runtime';
import type { OptionSpec } from '../options/spec.js';

export function warn(text: string): void {
  process.emitWarning(text, 'EicWarning');
}

/** Throws if this platform cannot honour an option that was given. */
export const refuseUnfitOption: ((spec: OptionSpec) => void) | undefined = undefined;

export const startUnshared: SessionOptions['startUnshared'] = undefined;

/** Gives a failure that only this platform has its name. Any other error stays as it is. */
export const namingOwnFailure = (error: unknown): unknown => error;
