/** What a row of the option table says. */
import type { ValueKind } from './values.js';

export type CommandName =
  | 'convert'
  | 'solve'
  | 'path'
  | 'matrix'
  | 'access'
  | 'isochrone'
  | 'centrality'
  | 'info'
  | 'check'
  | 'export'
  | 'generate'
  | 'bench'
  | 'explain';

/** The library's interfaces of options, each with the one that it extends. */
export const PARENT_INTERFACE = {
  CallOptions: undefined,
  BuildOptions: 'CallOptions',
  ConvertOptions: 'BuildOptions',
  OpenOptions: 'ConvertOptions',
  ChangeOptions: 'CallOptions',
  EdgesOptions: 'BuildOptions',
  GraphologyOptions: 'BuildOptions',
  SearchOptions: 'CallOptions',
  PathOptions: 'SearchOptions',
  RouteOptions: 'PathOptions',
  SolveOptions: 'PathOptions',
  MatrixOptions: 'SearchOptions',
  PairOptions: 'MatrixOptions',
  AccessOptions: 'CallOptions',
  IsochroneOptions: 'CallOptions',
  CentralityOptions: 'CallOptions',
} as const;

export type InterfaceName = keyof typeof PARENT_INTERFACE;

export type Scope = CommandName | InterfaceName;

export type OptionGroup =
  'protocol' | 'sources' | 'targets' | 'search' | 'changes' | 'output' | 'parameters' | 'reading' | 'general';

/** A command as it was called. */
export interface CommandLine {
  readonly command: CommandName;
  readonly args: readonly string[];
  /** By name, with their defaults. */
  readonly options: Readonly<Record<string, unknown>>;
}

export interface OptionSpec {
  /** Its key in the library, in a command's options and in messages. */
  readonly name: string;
  readonly value: ValueKind;
  /** The commands that take it, and the library's interfaces that declare it. */
  readonly appliesTo: readonly Scope[];
  /** As commander spells it. An option of the library alone has none. */
  readonly flag?: string;
  readonly help?: string;
  /** Its comment in the library's declarations. Default: the help, as a sentence. */
  readonly doc?: string;
  /** Its heading in the help. A `reading` option means nothing for an `.eicg` file. */
  readonly group?: OptionGroup;
  /** What a command gets without the flag. */
  readonly default?: string | number | boolean;
  /** The flag may be given again, and the command gets a list. */
  readonly repeatable?: boolean;
  /** The threads that receive it: those that search, or the one that converts for the library. */
  readonly sentTo?: 'search' | 'conversion';
  /** The name of an option that it cannot go with. */
  readonly conflicts?: string;
  /** For a parameter of some algorithms only. */
  readonly affects?: (algorithm: string, options: { stepping?: boolean }) => boolean;
  /** If the rest of the command line leaves its flag nothing to do: the words that complete "has no effect …". */
  readonly idle?: (line: CommandLine) => string | undefined;
  /** `eic/browser` refuses it. */
  readonly needsNode?: boolean;
  /** Which of its values `--mpi` refuses. */
  readonly failsUnderMpi?: (value: never) => boolean;
  /** The formats of results that cannot hold its result, each with the reason. */
  readonly unfitFormats?: Readonly<Record<string, string>>;
}
