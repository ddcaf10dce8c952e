import { Session, openGraphFile } from '@eic/api';
import type { Algorithm, Method, SearchStats } from '@eic/api';
import { Stopwatch, counted, idAt, quote } from '@eic/graph';
import { writeOutput } from '@eic/io';
import type { ByteWriter } from '@eic/io';
import { checkResultIds, checkResultOutput, resultFormatOf, resultHeader } from '@eic/results';
import type { ResultFormat, RowFormat } from '@eic/results';
import { Reporter, duration, idleParameters, inputOptions, phaseTimes, writeStats } from '@eic/shell';
import type { CommonOptions, InputOptions } from '@eic/shell';

interface SolveOptions extends CommonOptions, InputOptions, Method {
  source?: string[];
  randomSources?: number;
  seed: number;
  algorithm: Algorithm;
  verify?: boolean;
  check: boolean;
  output?: string;
  format?: ResultFormat;
}

export async function solve(path: string, options: SolveOptions): Promise<void> {
  const reporter = new Reporter(options);
  for (const flag of idleParameters(options.algorithm, options))
    reporter.observer.onNotice?.(`${flag} does not affect --algorithm ${options.algorithm}`);
  const { output = '-', format = resultFormatOf(output) } = options;
  checkResultOutput(format, (options.source?.length ?? 0) + (options.randomSources ?? 0));
  const start = performance.now();
  const file = await openGraphFile(path, { ...inputOptions(options), ...reporter.observer });
  const session = await Session.start(file, options);
  const load = performance.now() - start - file.preprocessMs;
  try {
    checkResultIds(format, session.graph.ids);
    const sources = chooseSources(session, options, reporter);
    const stopwatch = new Stopwatch<'verify' | 'write'>();
    const run = (rows?: Outlets['rows']): Promise<SearchStats[]> =>
      searchAll(session, sources, options, { rows, stopwatch, reporter });
    const searches = await (format === 'none'
      ? run()
      : writeOutput(output, { binary: format === 'npy' }, (writer) => run({ writer, format })));

    const search = searches.reduce((sum, { ms }) => sum + ms, 0);
    const ms = { preprocess: file.preprocessMs, load, search, write: 0, ...stopwatch.ms };
    const { vertexCount: vertices, arcCount } = session.graph.network;
    const { threads } = session;
    reporter.say(`${options.algorithm} on ${counted(threads, 'thread')}: ${phaseTimes(ms)}`);
    await writeStats(options, {
      vertices,
      edges: arcCount / 2,
      algorithm: options.algorithm,
      threads,
      ms,
      searches,
    });
  } finally {
    await session.close();
  }
}

function chooseSources(
  session: Session,
  { source = [], randomSources, seed }: SolveOptions,
  reporter: Reporter,
): number[] {
  const sources = session
    .find(source)
    .concat(randomSources ? session.randomSources(randomSources, seed) : []);
  if (sources.length > 0) return sources;
  reporter.observer.onNotice?.(
    `no --source given, so it is the first vertex, ${quote(idAt(session.graph.ids, 0))}`,
  );
  return [0];
}

interface Outlets {
  rows?: { writer: ByteWriter; format: RowFormat };
  stopwatch: Stopwatch<'verify' | 'write'>;
  reporter: Reporter;
}

async function searchAll(
  session: Session,
  sources: readonly number[],
  options: SolveOptions,
  { rows, stopwatch, reporter }: Outlets,
): Promise<SearchStats[]> {
  const searches: SearchStats[] = [];
  const withSource = sources.length > 1;
  const { vertexCount } = session.graph.network;
  for (const source of sources) {
    const stats = await session.search(source, options);
    if (options.verify) await stopwatch.time('verify', () => session.verify());
    if (rows) {
      const { writer, format } = rows;
      await stopwatch.time('write', async () => {
        if (searches.length === 0) await writer.write(resultHeader(format, sources.length, vertexCount));
        await session.result.write(
          writer,
          { format, source: withSource ? source : undefined },
          undefined,
          reporter.observer,
        );
      });
    }
    const reached = `${stats.reached} of ${counted(vertexCount, 'vertex', 'vertices')}`;
    reporter.say(
      `from ${quote(stats.source)}: reached ${reached} in ${duration(stats.ms)}${options.verify ? ', verified' : ''}`,
    );
    searches.push(stats);
  }
  return searches;
}
