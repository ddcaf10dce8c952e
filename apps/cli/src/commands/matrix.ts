import { Command } from 'commander';
import { ALGORITHMS, streamMatrix, withSession } from '@eic/api';
import type { Algorithm } from '@eic/api';
import { Stopwatch, counted } from '@eic/graph';
import { writeOutput } from '@eic/io';
import { MATRIX_FORMATS, formatAmong, matrixHeader, npyHeader } from '@eic/results';
import type { MatrixFormat } from '@eic/results';
import {
  GRAPH_ARGUMENT,
  SearchReporter,
  VertexChoice,
  examples,
  inputOptions,
  limitOption,
  runCommand,
  withQueryOptions,
  withVertexOptions,
} from '@eic/shell';
import type { QueryOptions, VertexOptions } from '@eic/shell';

interface Options extends QueryOptions<Algorithm, MatrixFormat>, VertexOptions {
  limit?: number;
}

/** Stands in for the vertex count, which is unknown when the workers start. Only a tiny graph then gets none. */
const ALL_PAIRS_SEARCHES = 512;

export function run(args: string[]): Promise<void> {
  const command = new Command('eic matrix')
    .description(
      'Write a table of distances: a row for each source, a column for each target, in the order given.',
    )
    .argument(...GRAPH_ARGUMENT);
  withVertexOptions(command, { sources: 'every vertex', targets: 'every vertex' });
  withQueryOptions(command, { algorithms: ALGORITHMS, formats: MATRIX_FORMATS, search: [limitOption()] })
    .addHelpText(
      'after',
      examples(
        'eic matrix road.eicg --sources depots.txt --targets shops.txt',
        'eic matrix road.eicg -s 1 -s 2 -t 7 -t 9 --limit 5000',
        'eic matrix town.gr -o all-pairs.npy',
      ),
    )
    .action(matrix);
  return runCommand(command, args);
}

async function matrix(graphFile: string, options: Options): Promise<void> {
  const reporter = new SearchReporter(options);
  const { output = '-', format = formatAmong(MATRIX_FORMATS, output) } = options;
  const choice = await VertexChoice.read(graphFile, options);
  const searches = choice.sourceCount || ALL_PAIRS_SEARCHES;
  const opening = { ...inputOptions(options), ...reporter.observer, searches };
  await withSession(graphFile, opening, async (session, opened) => {
    const { ids } = session.graph;
    const sources = choice.sources(session) ?? Array.from({ length: ids.count }, (_, position) => position);
    const targets = choice.targets(session);
    const [rows, columns] = [sources.length, targets?.length ?? ids.count];
    const text = format === 'tsv';
    const request = { ...options, ...reporter.observer, sources, targets, text };
    const stopwatch = new Stopwatch<'search' | 'write'>();
    await writeOutput(output, { binary: !text }, async (writer) => {
      await writer.write(text ? matrixHeader(ids, targets) : npyHeader([rows, columns]));
      await stopwatch.time('search', () =>
        streamMatrix(session, request, (bytes) => stopwatch.time('write', () => writer.write(bytes))),
      );
    });
    reporter.say(`${counted(rows, 'source')} by ${counted(columns, 'target')}`);
    const { search, write } = stopwatch.ms;
    await reporter.finish(session, { ...opened, search, write }, { sources: rows, targets: columns });
  });
}
