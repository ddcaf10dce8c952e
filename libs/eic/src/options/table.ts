/**
 * Every option of the commands and of the library. The flags and their help, the library's checks and declarations,
 * what workers receive, and the spelling of hints all come from here. Help lists the rows in this order.
 */
import { option } from '@eic/core';
import type { Progress } from '@eic/core';
import { FORMAT_NAMES, MAX_SCALE } from '@eic/etl';
import { MAX_THREADS } from '@eic/parallel';
import { ALGORITHMS, EIC_ALGORITHMS, isEic } from '@eic/sssp';
import { EDGE_FORMATS, MATRIX_FORMATS, RESULT_FORMATS, ROUTE_FORMATS } from '@eic/writers';
import type { OptionSpec } from './spec.js';
import {
  BYTE_SIZE,
  DELIMITER,
  EDGE_ATTRIBUTE,
  FRACTION,
  NON_NEGATIVE,
  POSITIVE,
  SIGNAL,
  SKIP_OR_WEIGHT,
  SWITCH,
  TEXT,
  VERTEX_IDS,
  callback,
  oneOf,
  wholeNumber,
} from './values.js';

const QUERIES = ['solve', 'path', 'matrix'] as const;
const FROM_SOURCES = ['solve', 'matrix'] as const;
const RESEARCH = ['bench', 'explain'] as const;
const SEARCHES = [...QUERIES, ...RESEARCH] as const;
/** These take any graph, and convert it on the way. */
const OPENERS = [...SEARCHES, 'info', 'export'] as const;
const READERS = [...OPENERS, 'convert'] as const;
const COMMANDS = [...READERS, 'check', 'generate'] as const;

const READING = {
  group: 'reading',
  sentTo: 'conversion',
  appliesTo: [...READERS, 'ConvertOptions'],
} as const;
const BUILDING = { ...READING, appliesTo: [...READERS, 'BuildOptions'] } as const;
const PARAMETER = { group: 'parameters', sentTo: 'search', appliesTo: SEARCHES } as const;
const BASELINE_PARAMETER = { ...PARAMETER, appliesTo: [...QUERIES, 'bench'] } as const;
const PROTOCOL = { group: 'protocol', appliesTo: ['bench'] } as const;
const ALGORITHM = {
  name: 'algorithm',
  flag: '--algorithm <name>',
  help: 'how to search',
  default: 'eic',
  group: 'search',
  sentTo: 'search',
} as const;
const INPUT_FORMAT = {
  ...READING,
  name: 'format',
  value: oneOf(FORMAT_NAMES),
  help: "the input's format (default: found from the content)",
} as const;
const OUTPUT_FORMAT = {
  name: 'outputFormat',
  flag: '--format <name>',
  help: "the form of the rows (default: by the output's name, else tsv)",
  group: 'output',
} as const;

const always = (): boolean => true;
const ONE_CHECKSUM = { dimacs: 'it has one checksum for each source, over all that it reaches' };

export const OPTIONS = [
  // Of one command each.
  {
    name: 'pairs',
    flag: '--pairs <file>',
    value: TEXT,
    help: 'many routes: two ids a line, or DIMACS .p2p; - for standard input',
    appliesTo: ['path'],
  },
  { name: 'json', flag: '--json', value: SWITCH, help: 'print JSON', appliesTo: ['info'] },
  {
    name: 'outputFormat',
    flag: '--format <name>',
    value: oneOf(EDGE_FORMATS),
    help: "the output's format (default: by its name)",
    appliesTo: ['export'],
  },
  {
    name: 'scale',
    flag: '--scale <s>',
    value: wholeNumber(1, MAX_SCALE),
    default: 16,
    help: '2^s vertices',
    appliesTo: ['generate'],
  },
  {
    name: 'edgeFactor',
    flag: '--edge-factor <f>',
    value: wholeNumber(1, 1024),
    default: 16,
    help: 'edges drawn for each vertex; not for road',
    appliesTo: ['generate'],
  },
  {
    name: 'seed',
    flag: '--seed <n>',
    value: wholeNumber(0),
    default: 1,
    help: 'the same seed gives the same graph',
    appliesTo: ['generate'],
  },
  {
    name: 'weights',
    flag: '--weights <kind>',
    value: TEXT,
    help: 'uniform, int255, discretize:P or converge:P (default: uniform; road has its own)',
    appliesTo: ['generate'],
  },
  {
    name: 'force',
    flag: '--force',
    value: SWITCH,
    help: 'write the .eicg file even over a graph in another format',
    sentTo: 'conversion',
    appliesTo: ['convert', 'generate', 'ConvertOptions'],
  },

  // The paper's protocol.
  {
    ...PROTOCOL,
    name: 'algorithms',
    flag: '--algorithm <name>',
    value: oneOf([...ALGORITHMS, 'graph500']),
    repeatable: true,
    help: 'what to compare; repeatable (default: all but dijkstra)',
  },
  {
    ...PROTOCOL,
    name: 'randomSources',
    flag: '--random-sources <n>',
    value: wholeNumber(1, 1 << 16),
    default: 64,
    help: 'search from n random vertices that have an edge',
  },
  {
    ...PROTOCOL,
    name: 'seed',
    flag: '--seed <n>',
    value: wholeNumber(0),
    default: 1,
    help: 'the seed for the sources',
  },
  {
    ...PROTOCOL,
    name: 'sweep',
    flag: '--no-sweep',
    value: SWITCH,
    help: 'keep the default Δ and ρ instead of searching for the best',
  },
  {
    ...PROTOCOL,
    name: 'sweepBeta',
    flag: '--sweep-beta',
    value: SWITCH,
    help: 'run eic-paper again with β from 0.5 to 0.99',
  },
  {
    ...PROTOCOL,
    name: 'ablate',
    flag: '--ablate',
    value: SWITCH,
    help: 'run eic and eic-paper again with each heuristic off, and with both',
  },
  {
    ...PROTOCOL,
    name: 'preprocess',
    flag: '--no-preprocess',
    value: SWITCH,
    help: 'do not time preprocessing, which for an .eicg file takes a rebuild',
  },

  // Sources and targets.
  {
    name: 'sourceIds',
    flag: '-s, --source <id>',
    value: TEXT,
    repeatable: true,
    help: 'search from this vertex; repeatable',
    group: 'sources',
    appliesTo: FROM_SOURCES,
  },
  {
    name: 'sourceFile',
    flag: '--sources <file>',
    value: TEXT,
    help: 'one id a line, or DIMACS .ss; - for standard input',
    group: 'sources',
    appliesTo: FROM_SOURCES,
  },
  {
    name: 'randomSources',
    flag: '--random-sources <n>',
    value: wholeNumber(1, 1 << 24),
    help: 'n random vertices that have an edge',
    group: 'sources',
    appliesTo: FROM_SOURCES,
  },
  {
    name: 'seed',
    flag: '--seed <n>',
    value: wholeNumber(0),
    default: 1,
    help: `the seed for ${option('randomSources')}`,
    group: 'sources',
    appliesTo: FROM_SOURCES,
  },
  {
    name: 'targetIds',
    flag: '-t, --target <id>',
    value: TEXT,
    repeatable: true,
    help: 'a search stops once its targets are settled; repeatable',
    group: 'targets',
    appliesTo: FROM_SOURCES,
    failsUnderMpi: always,
    unfitFormats: ONE_CHECKSUM,
  },
  {
    name: 'targetFile',
    flag: '--targets <file>',
    value: TEXT,
    help: `a list like that of ${option('sourceFile')}`,
    group: 'targets',
    appliesTo: FROM_SOURCES,
    failsUnderMpi: always,
    unfitFormats: ONE_CHECKSUM,
  },
  {
    name: 'targets',
    value: VERTEX_IDS,
    doc: 'Stop once these are settled. What lies beyond the farthest counts as unreachable.',
    appliesTo: ['SolveOptions'],
  },

  // Searching.
  {
    name: 'source',
    flag: '-s, --source <id>',
    value: TEXT,
    help: 'search from this vertex (default: the first vertex)',
    group: 'search',
    appliesTo: ['explain'],
  },
  {
    name: 'nearest',
    flag: '--nearest',
    value: SWITCH,
    help: 'one search from all sources: each vertex gets its nearest',
    group: 'search',
    appliesTo: ['solve'],
    failsUnderMpi: always,
    unfitFormats: ONE_CHECKSUM,
  },
  {
    name: 'limit',
    flag: '--limit <distance>',
    value: NON_NEGATIVE,
    help: 'search no further than this, inclusive',
    doc: 'Search no further than this distance, inclusive. What lies beyond counts as unreachable.',
    group: 'search',
    sentTo: 'search',
    appliesTo: [...FROM_SOURCES, 'SolveOptions', 'MatrixOptions'],
  },
  {
    name: 'stableParents',
    flag: '--stable-parents',
    value: SWITCH,
    help: 'break ties the same way for every algorithm and thread count',
    group: 'search',
    sentTo: 'search',
    appliesTo: ['solve', 'path', 'PathOptions'],
    failsUnderMpi: always,
  },
  {
    name: 'verify',
    flag: '--verify',
    value: SWITCH,
    help: 'check each result against the graph',
    group: 'search',
    appliesTo: ['solve', 'SolveOptions'],
  },
  {
    name: 'mpi',
    flag: '--mpi',
    value: SWITCH,
    help: 'run as one rank under mpiexec',
    group: 'search',
    appliesTo: ['solve'],
  },
  {
    ...ALGORITHM,
    value: oneOf(ALGORITHMS),
    doc: 'All give the same distances. Default: `eic`.',
    appliesTo: [...QUERIES, 'SearchOptions'],
    failsUnderMpi: (name: string) => !isEic(name),
  },
  { ...ALGORITHM, value: oneOf(EIC_ALGORITHMS), appliesTo: ['explain'] },
  {
    name: 'nlt',
    flag: '--nlt',
    value: SWITCH,
    help: "compute the paper's exact NLT however long it takes (default: on small graphs)",
    group: 'search',
    appliesTo: ['explain'],
  },
  {
    name: 'nlt',
    flag: '--no-nlt',
    value: SWITCH,
    help: 'never compute it',
    group: 'search',
    appliesTo: ['explain'],
  },
  {
    name: 'check',
    flag: '--no-check',
    value: SWITCH,
    help: "skip the file's checksums",
    doc: "Check the file's checksums. Default: true.",
    group: 'search',
    appliesTo: [...QUERIES, 'OpenOptions'],
  },

  // Output.
  {
    name: 'output',
    flag: '-o, --output <file>',
    value: TEXT,
    help: 'write the rows here (default: standard output)',
    group: 'output',
    appliesTo: QUERIES,
  },
  {
    ...OUTPUT_FORMAT,
    value: oneOf(RESULT_FORMATS),
    appliesTo: ['solve'],
    failsUnderMpi: (format: string) => format === 'dimacs',
  },
  { ...OUTPUT_FORMAT, value: oneOf(ROUTE_FORMATS), appliesTo: ['path'] },
  { ...OUTPUT_FORMAT, value: oneOf(MATRIX_FORMATS), appliesTo: ['matrix'] },
  {
    name: 'reached',
    flag: '--reached',
    value: SWITCH,
    help: 'leave out unreachable rows',
    group: 'output',
    appliesTo: ['solve'],
    unfitFormats: { npy: "only its place tells a distance's vertex" },
  },
  {
    name: 'json',
    flag: '--json',
    value: SWITCH,
    help: 'print JSON instead of tables',
    group: 'output',
    appliesTo: RESEARCH,
  },
  {
    name: 'report',
    flag: '--report <file>',
    value: TEXT,
    help: 'write an HTML page with charts',
    group: 'output',
    appliesTo: RESEARCH,
  },

  // Parameters of the algorithms. None changes a distance.
  {
    ...PARAMETER,
    name: 'alpha',
    flag: '--alpha <degree>',
    value: NON_NEGATIVE,
    help: "eic-paper: the paper's α (default: 3)",
    affects: (algorithm) => algorithm === 'eic-paper',
  },
  {
    ...PARAMETER,
    name: 'beta',
    flag: '--beta <share>',
    value: FRACTION,
    help: "eic-paper: the paper's β (default: 0.9)",
    affects: (algorithm) => algorithm === 'eic-paper',
  },
  {
    ...PARAMETER,
    name: 'stepping',
    flag: '--no-stepping',
    value: SWITCH,
    help: `eic, eic-paper: steps as wide as ${option('delta')}, or a tenth of the heaviest edge`,
    affects: isEic,
  },
  {
    ...PARAMETER,
    name: 'pull',
    flag: '--no-pull',
    value: SWITCH,
    help: 'eic, eic-paper: never pull',
    affects: isEic,
  },
  {
    ...PARAMETER,
    name: 'delta',
    flag: '--delta <width>',
    value: POSITIVE,
    help: 'delta, delta-star: Δ (default: from the weights and degrees)',
    affects: (algorithm, { stepping }) =>
      algorithm.startsWith('delta') || (isEic(algorithm) && stepping === false),
  },
  {
    ...BASELINE_PARAMETER,
    name: 'lightHeavy',
    flag: '--light-heavy',
    value: SWITCH,
    help: "delta: Graph500's light and heavy phases instead of bucket fusion",
    affects: (algorithm) => algorithm === 'delta',
  },
  {
    ...BASELINE_PARAMETER,
    name: 'rho',
    flag: '--rho <n>',
    value: wholeNumber(1),
    help: 'rho: vertices in a round (default: a 64th of all)',
    affects: (algorithm) => algorithm === 'rho',
  },

  // Reading a graph. Where --format is about the output, the input's is --input-format.
  { ...INPUT_FORMAT, flag: '--format <name>', appliesTo: ['convert', 'ConvertOptions'] },
  { ...INPUT_FORMAT, flag: '--input-format <name>', appliesTo: OPENERS },
  {
    ...READING,
    name: 'from',
    flag: '--from <column>',
    value: TEXT,
    help: "the edge's first end: a name, a position from 1, or a JSON key",
  },
  { ...READING, name: 'to', flag: '--to <column>', value: TEXT, help: 'its second end' },
  { ...READING, name: 'weight', flag: '--weight <column>', value: TEXT, help: 'its weight' },
  {
    ...READING,
    name: 'unweighted',
    flag: '--unweighted',
    value: SWITCH,
    help: 'every weight is 1',
    conflicts: 'weight',
  },
  {
    ...READING,
    name: 'missingWeight',
    flag: '--missing-weight <skip|number>',
    value: SKIP_OR_WEIGHT,
    help: 'drop rows without a weight, or fill it in',
  },
  {
    ...BUILDING,
    name: 'directed',
    flag: '--directed',
    value: SWITCH,
    help: 'keep one-way arcs (default: every edge can be crossed both ways)',
  },
  {
    ...READING,
    name: 'skipLines',
    flag: '--skip-lines <n>',
    value: wholeNumber(0),
    help: 'ignore the first n lines',
  },
  {
    ...READING,
    name: 'delimiter',
    flag: '--delimiter <character>',
    value: DELIMITER,
    help: 'what separates the fields',
  },
  {
    ...READING,
    name: 'comments',
    flag: '--comments <characters>',
    value: TEXT,
    help: 'what starts a comment line; "" for nothing (default: # and %)',
  },
  {
    ...READING,
    name: 'decimalMark',
    flag: '--decimal-mark <mark>',
    value: oneOf(['.', ',']),
    help: 'in weights; the other mark may group thousands',
  },
  {
    ...READING,
    name: 'encoding',
    flag: '--encoding <name>',
    value: TEXT,
    help: 'such as utf-8, utf-16le or windows-1252',
  },
  {
    ...BUILDING,
    name: 'memory',
    flag: '--memory <size>',
    value: BYTE_SIZE,
    help: "the budget for edges held in memory, such as 256M (default: half of the machine's)",
    doc: "Bytes of edges that may be held in memory. Default: half of the machine's.",
  },
  {
    ...BUILDING,
    name: 'tempDir',
    flag: '--temp-dir <folder>',
    value: TEXT,
    help: 'where the rest goes',
    doc: "Where edges go that do not fit in memory. Default: the system's temporary folder.",
  },
  {
    name: 'vertices',
    value: VERTEX_IDS,
    doc: 'Vertices in the order that results should have, and any that have no edge.',
    appliesTo: ['EdgesOptions'],
  },
  {
    name: 'weight',
    value: EDGE_ATTRIBUTE,
    doc: 'An edge attribute, or a function. Default: `weight`, if the edges have it.',
    appliesTo: ['GraphologyOptions'],
  },

  // General.
  {
    name: 'threads',
    flag: '--threads <n>',
    value: wholeNumber(1, MAX_THREADS),
    help: 'workers to use (default: the cores available)',
    doc: 'Default: the cores available, and one for a small graph.',
    group: 'general',
    sentTo: 'conversion',
    appliesTo: [...COMMANDS, 'BuildOptions'],
    failsUnderMpi: (count: number) => count > 1,
  },
  {
    name: 'stats',
    flag: '--stats <file>',
    value: TEXT,
    help: "write the run's figures as JSON",
    group: 'general',
    appliesTo: COMMANDS,
  },
  {
    name: 'quiet',
    flag: '-q, --quiet',
    value: SWITCH,
    help: 'print only errors on standard error',
    group: 'general',
    appliesTo: COMMANDS,
  },
  { name: 'signal', value: SIGNAL, doc: 'Ends the call with the code ABORTED.', appliesTo: ['CallOptions'] },
  {
    name: 'onProgress',
    value: callback<(progress: Progress) => void>('(progress: Progress) => void'),
    doc: 'Hears how far the work has come.',
    appliesTo: ['CallOptions'],
  },
  {
    name: 'onNotice',
    value: callback<(notice: string) => void>('(notice: string) => void'),
    doc: 'Hears of each guess or fallback, in one line.',
    appliesTo: ['BuildOptions'],
  },
] as const satisfies readonly OptionSpec[];
