import { Command } from 'commander';
import { ALGORITHMS, streamRoutes, withSession } from '@eic/api';
import type { Algorithm, Session } from '@eic/api';
import { EicError, Stopwatch, badUsage, counted, idAt, quote } from '@eic/graph';
import { writeOutput } from '@eic/io';
import { ROUTE_FORMATS, RouteWriter, checkResultIds, dimacsHeader, formatAmong } from '@eic/results';
import type { RouteFormat } from '@eic/results';
import {
  GRAPH_ARGUMENT,
  SearchReporter,
  checkStandardInput,
  examples,
  findListed,
  inputOptions,
  readPairs,
  runCommand,
  stableParentsOption,
  withQueryOptions,
} from '@eic/shell';
import type { QueryOptions } from '@eic/shell';

interface Options extends QueryOptions<Algorithm, RouteFormat> {
  pairs?: string;
  stableParents?: boolean;
}

/** Positions in vertex order. */
type Pair = readonly [from: number, to: number];

interface Run {
  graphFile: string;
  session: Session;
  options: Options & { output: string; format: RouteFormat };
  reporter: SearchReporter;
  stopwatch: Stopwatch<'search' | 'write'>;
}

export function run(args: string[]): Promise<void> {
  const command = new Command('eic path')
    .description('Find a shortest route, as rows of vertex and distance. Exits with 3 if there is none.')
    .argument(...GRAPH_ARGUMENT)
    .argument('[from]', 'the id of the first vertex')
    .argument('[to]', 'the id of the last')
    .option('--pairs <file>', 'many routes: two ids a line, or DIMACS .p2p; - for standard input');
  withQueryOptions(command, {
    algorithms: ALGORITHMS,
    formats: ROUTE_FORMATS,
    search: [stableParentsOption()],
  })
    .addHelpText(
      'after',
      examples(
        'eic path road.eicg 1 13',
        'eic path flights.csv "New York" Lisbon --format ndjson',
        'eic path road.eicg --pairs trips.tsv -o routes.csv',
        'eic path road.gr --pairs road.p2p --format dimacs',
      ),
    )
    .action((graphFile: string, from: string | undefined, to: string | undefined, options: Options) =>
      path(
        graphFile,
        [from, to].filter((id) => id !== undefined),
        options,
      ),
    );
  return runCommand(command, args);
}

async function path(graphFile: string, ends: string[], given: Options): Promise<void> {
  if (ends.length !== (given.pairs === undefined ? 2 : 0)) {
    throw badUsage('give either two vertices or --pairs', 'As in: eic path road.eicg 1 13');
  }
  const reporter = new SearchReporter(given);
  const { output = '-', format = formatAmong(ROUTE_FORMATS, output) } = given;
  const options = { ...given, output, format };
  checkStandardInput({ 'the graph': graphFile, '--pairs': options.pairs });
  const list = options.pairs === undefined ? undefined : await readPairs(options.pairs);
  const searches = (list?.ids ?? ends).length / 2;
  const opening = { ...inputOptions(options), ...reporter.observer, searches };
  await withSession(graphFile, opening, async (session, opened) => {
    const positions = list ? findListed(session, list) : session.find(ends);
    checkResultIds(format, session.graph.ids, positions);
    const pairs = Array.from({ length: searches }, (_, at): Pair => [
      positions[2 * at],
      positions[2 * at + 1],
    ]);
    const run: Run = { graphFile, session, options, reporter, stopwatch: new Stopwatch() };
    const missing = await (list ? routeMany(run, pairs) : routeOne(run, pairs[0]));
    const { search, write = 0 } = run.stopwatch.ms;
    await reporter.finish(
      session,
      { ...opened, search, write },
      { pairs: searches, unreachable: missing.length },
    );
    // Only now, so that the rows of the other pairs and the figures are kept.
    if (missing.length > 0) throw noPath(session, missing, searches);
  });
}

/** All workers share the one search. Like `routeMany`, it returns the pairs that have no path. */
async function routeOne(run: Run, pair: Pair): Promise<Pair[]> {
  const { session, options, reporter, stopwatch } = run;
  const route = await stopwatch.time('search', () => session.route(...pair, options));
  if (route.vertices.length === 0) return [pair];
  await stopwatch.time('write', () => withRouteWriter(run, (rows) => rows.write(route, pair)));
  reporter.say(`distance ${route.distances.at(-1)}, over ${counted(route.vertices.length - 1, 'edge')}`);
  return [];
}

async function routeMany(run: Run, pairs: readonly Pair[]): Promise<Pair[]> {
  const { session, options, reporter, stopwatch } = run;
  const missing: Pair[] = [];
  await withRouteWriter(run, (rows) =>
    stopwatch.time('search', () =>
      streamRoutes(session, pairs, { ...options, ...reporter.observer }, (route, pair) => {
        if (route.vertices.length === 0) missing.push(pair);
        return stopwatch.time('write', () => rows.write(route, pair));
      }),
    ),
  );
  reporter.say(`${counted(pairs.length - missing.length, 'route')} for ${counted(pairs.length, 'pair')}`);
  return missing;
}

function withRouteWriter(
  { graphFile, session, options }: Run,
  use: (rows: RouteWriter) => Promise<void>,
): Promise<void> {
  const { output, format, pairs: listFile } = options;
  const { ids, network } = session.graph;
  return writeOutput(output, {}, async (writer) => {
    if (format === 'dimacs')
      await writer.write(Buffer.from(dimacsHeader('chk', 'p2p', { network, graphFile, listFile })));
    const rows = new RouteWriter(writer, ids, { format, withPair: listFile !== undefined });
    await use(rows);
    await rows.flush();
  });
}

function noPath({ graph }: Session, missing: readonly Pair[], total: number): EicError {
  const [from, to] = missing[0].map((position) => quote(idAt(graph.ids, position)));
  const share = total > 1 ? ` for ${missing.length} of ${total} pairs, the first` : '';
  return new EicError('NO_PATH', `there is no path${share} from ${from} to ${to}`);
}
