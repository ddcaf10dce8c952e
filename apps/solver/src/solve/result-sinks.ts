/** Where the result of each search goes, by the output's format. */
import type { Observer } from '@eic/core';
import type { SearchStats, Solver } from '@eic/eic/internal';
import { writeOutput } from '@eic/io';
import type { ByteWriter } from '@eic/io';
import {
  ROW_FORMATS,
  checkIntegerWeights,
  checkResultIds,
  dimacsAverages,
  dimacsChecksum,
  dimacsHeader,
  isBinaryTable,
  openResultTable,
  resultHeader,
} from '@eic/writers';
import type { DimacsInputs, RowLayout, TableFormat } from '@eic/writers';
import type { CheckedOptions } from './options.js';
import type { Plan } from './plan.js';

/** Takes the session's last result. It is given the figures of all searches so far. */
export type ResultSink = (searches: readonly SearchStats[], observer: Observer) => Promise<void>;

export interface SolveContext {
  graphFile: string;
  session: Solver;
  plan: Plan;
  options: CheckedOptions;
}

/** `--format none` has no outlet. */
export function withResultSink<T>(run: SolveContext, use: (sink?: ResultSink) => Promise<T>): Promise<T> {
  const { outputFormat: format, output, reached } = run.options;
  if (format === 'none') return use();
  const { ids, csr } = run.session.graph;
  checkResultIds(format, ids, format === 'dimacs' ? run.plan.searches.flat() : run.plan.targets);
  if (format === 'dimacs') checkIntegerWeights(csr);
  const byWorkers = ROW_FORMATS.find((each) => each === format);
  return writeOutput(output, { binary: format === 'npy' || isBinaryTable(format) }, (writer) => {
    if (format === 'dimacs') return use(checksums(run, writer));
    return byWorkers
      ? use(rows(run, writer, { format: byWorkers, reachedOnly: reached }))
      : withTable(run, writer, use);
  });
}

async function withTable<T>(
  { session, plan, options }: SolveContext,
  writer: ByteWriter,
  use: (sink: ResultSink) => Promise<T>,
): Promise<T> {
  const { outputFormat, reached: reachedOnly } = options;
  const table = await openResultTable(writer, session.graph.ids, {
    format: outputFormat as TableFormat,
    withSource: plan.withSource,
    reachedOnly,
  });
  const outcome = await use(({ length: done }) =>
    session.result.forEachRun({ positions: plan.targets, reachedOnly }, (run) =>
      table.write(run, plan.searches[done - 1][0]),
    ),
  );
  await table.end();
  return outcome;
}

function rows({ session, plan }: SolveContext, writer: ByteWriter, layout: RowLayout): ResultSink {
  const { searches, targets, withSource } = plan;
  const rowCount = targets?.length ?? session.graph.csr.vertexCount;
  return async ({ length: done }, observer) => {
    if (done === 1) await writer.write(resultHeader(layout.format, searches.length, rowCount, withSource));
    const source = withSource ? searches[done - 1][0] : undefined;
    await session.result.write(writer, { ...layout, source }, targets, observer);
  };
}

/** The checking lines come first, because they can be streamed and the averages cannot. */
function checksums({ graphFile, session, plan, options }: SolveContext, writer: ByteWriter): ResultSink {
  const run: DimacsInputs = { csr: session.graph.csr, graphFile, listFile: options.sourceFile };
  return async (searches) => {
    const last = searches[searches.length - 1];
    const checksum = await dimacsChecksum(
      last,
      async () => (await session.result.rows()).distances,
      session.graph.csr,
    );
    const before = searches.length === 1 ? dimacsHeader('chk', 'ss', run) : '';
    const after =
      searches.length === plan.searches.length
        ? dimacsHeader('res', 'ss', run) + dimacsAverages(searches)
        : '';
    await writer.write(Buffer.from(`${before}d ${last.source} ${checksum}\n${after}`));
  };
}
