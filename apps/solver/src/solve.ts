import { Session, openGraphFile } from '@eic/api';
import type { Algorithm, SearchStats } from '@eic/api';
import { Stopwatch, counted, idAt, quote } from '@eic/graph';
import { writeOutput } from '@eic/io';
import type { ByteWriter } from '@eic/io';
import { resultHeader } from '@eic/results';
import type { ResultFormat } from '@eic/results';
import { Reporter, duration, inputOptions, phaseTimes, writeStats } from '@eic/shell';
import type { CommonOptions, InputOptions } from '@eic/shell';

interface SolveOptions extends CommonOptions, InputOptions {
  source?: string[];
  randomSources?: number;
  seed: number;
  algorithm: Algorithm;
  alpha?: number;
  beta?: number;
  verify?: boolean;
  check: boolean;
  output?: string;
  format?: ResultFormat;
}

export async function solve(path: string, options: SolveOptions): Promise<void> {
  const reporter = new Reporter(options);
  if (options.algorithm !== 'eic-paper' && (options.alpha ?? options.beta) !== undefined) {
    reporter.observer.onNotice?.('--alpha and --beta only affect --algorithm eic-paper');
  }
  const start = performance.now();
  const file = await openGraphFile(path, { ...inputOptions(options), ...reporter.observer });
  const session = await Session.start(file, options);
  const load = performance.now() - start - file.preprocessMs;
  try {
    const sources = chooseSources(session, options, reporter);
    const stopwatch = new Stopwatch<'verify' | 'write'>();
    const run = (writer?: ByteWriter): Promise<SearchStats[]> =>
      searchAll(session, sources, options, { writer, stopwatch, reporter });
    const searches = await (options.format === 'none' ? run() : writeOutput(options.output ?? '-', {}, run));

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
  writer?: ByteWriter;
  stopwatch: Stopwatch<'verify' | 'write'>;
  reporter: Reporter;
}

async function searchAll(
  session: Session,
  sources: readonly number[],
  options: SolveOptions,
  { writer, stopwatch, reporter }: Outlets,
): Promise<SearchStats[]> {
  const searches: SearchStats[] = [];
  const withSource = sources.length > 1;
  for (const source of sources) {
    const stats = await session.search(source, options);
    if (options.verify) await stopwatch.time('verify', () => session.verify());
    if (writer) {
      await stopwatch.time('write', async () => {
        if (searches.length === 0) await writer.write(resultHeader(withSource));
        await session.writeRows(writer, withSource, reporter.observer);
      });
    }
    const reached = `${stats.reached} of ${counted(session.graph.network.vertexCount, 'vertex', 'vertices')}`;
    reporter.say(
      `from ${quote(stats.source)}: reached ${reached} in ${duration(stats.ms)}${options.verify ? ', verified' : ''}`,
    );
    searches.push(stats);
  }
  return searches;
}
