/** Callers in plain JavaScript have no compiler to stop them, and a wrong option must not become a wrong answer. */
import { badUsage, option, quote } from '@eic/graph';
import { levenshtein } from '@eic/runtime';
import { isGiven, specsOf, valueIn } from '../options/lookup.js';
import { shownValue } from './arguments.js';
import { refuseUnfitOption } from './platform.js';
import { warnOnce } from './wording.js';

const INTERFACE_OF_CALL = {
  convert: 'ConvertOptions',
  openGraph: 'OpenOptions',
  graphFromEdges: 'EdgesOptions',
  graphFromGraphology: 'GraphologyOptions',
  solve: 'SolveOptions',
  path: 'RouteOptions',
  paths: 'RouteOptions',
  matrix: 'PairOptions',
  matrixRows: 'PairOptions',
  access: 'AccessOptions',
  isochrone: 'IsochroneOptions',
  centrality: 'CentralityOptions',
  diameter: 'CallOptions',
  with: 'ChangeOptions',
} as const;

type Call = keyof typeof INTERFACE_OF_CALL;

/** Gives only the options that the call takes. A wrong value throws, and any other option is a warning. */
export function checkOptions<Options extends object>(call: Call, given: Options): Options {
  if (given === null) throw badUsage(`the options of ${call} are null, and must be an object`);
  const specs = specsOf(INTERFACE_OF_CALL[call]);
  const known = specs.map(({ name }) => name);
  for (const [name, value] of Object.entries(given)) {
    if (value !== undefined && !known.includes(name)) warnOnce(unknownOption(call, name, known));
  }
  const checked: Record<string, unknown> = {};
  for (const spec of specs) {
    const value = valueIn(given, spec);
    if (value === undefined) continue;
    refuseUnfitOption?.(spec);
    if (!spec.value.accepts(value)) {
      throw badUsage(`the option ${spec.name} is ${shownValue(value)}, and must be ${spec.value.wanted}`);
    }
    checked[spec.name] = value;
  }
  for (const spec of specs) {
    if (spec.conflicts === undefined || !isGiven(checked, spec) || !(spec.conflicts in checked)) continue;
    warnOnce(
      `${call} was given both ${option(spec.name)} and ${option(spec.conflicts)}, which exclude each other`,
    );
  }
  return checked as Options;
}

function unknownOption(call: Call, name: string, known: readonly string[]): string {
  const { closest } = levenshtein();
  const others = Object.entries(INTERFACE_OF_CALL)
    .filter(([, scope]) => specsOf(scope).some((spec) => spec.name === name))
    .map(([other]) => other);
  const elsewhere = others.length > 0 ? ` It belongs to ${others.join(', ')}.` : '';
  return `${call} has no option ${quote(name)}, and ignores it.${elsewhere} The nearest that it has is "${closest(name, known)}".`;
}
