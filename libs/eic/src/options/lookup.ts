/** Questions to the option table. */
import { PARENT_INTERFACE } from './spec.js';
import type { InterfaceName, OptionSpec, Scope } from './spec.js';
import { OPTIONS } from './table.js';
import type { SentOptions } from './types.js';

const SPECS: readonly OptionSpec[] = OPTIONS;

/** Each call of the library asks, and some take only microseconds. */
const specsByScope = new Map<Scope, readonly OptionSpec[]>();

/** For an interface of the library, also those that it inherits. */
export function specsOf(scope: Scope): readonly OptionSpec[] {
  const parent = (PARENT_INTERFACE as Partial<Record<Scope, InterfaceName>>)[scope];
  const specs = specsByScope.get(scope) ?? [
    ...(parent ? specsOf(parent) : []),
    ...SPECS.filter(({ appliesTo }) => appliesTo.includes(scope)),
  ];
  specsByScope.set(scope, specs);
  return specs;
}

/** The row that a message means by a name: the scope's own, or else any. */
export function specNamed(name: string, scope?: Scope): OptionSpec | undefined {
  return [...(scope ? specsOf(scope) : []), ...SPECS].find((spec) => spec.name === name);
}

export function valueIn(options: object, { name }: OptionSpec): unknown {
  return (options as Record<string, unknown>)[name];
}

export function isNegated({ flag }: OptionSpec): boolean {
  return flag?.startsWith('--no-') ?? false;
}

/** Whether the options ask for anything but a switch's usual position. */
export function isGiven(options: object, spec: OptionSpec): boolean {
  const value = valueIn(options, spec);
  return value !== undefined && value !== isNegated(spec);
}

const namesSentTo = (receiver: OptionSpec['sentTo']): string[] =>
  SPECS.filter(({ sentTo }) => sentTo === receiver).map(({ name }) => name);
const SENT_NAMES = { search: namesSentTo('search'), conversion: namesSentTo('conversion') };

/** Only plain data: a caller's options hold callbacks, which cannot be sent to a thread. A field that is not set would slow each copy. */
export function optionsSentTo<Receiver extends 'search' | 'conversion'>(
  receiver: Receiver,
  options: SentOptions<Receiver>,
): SentOptions<Receiver> {
  const given: Record<string, unknown> = options;
  const sent: Record<string, unknown> = {};
  for (const name of SENT_NAMES[receiver]) if (given[name] !== undefined) sent[name] = given[name];
  return sent as SentOptions<Receiver>;
}
