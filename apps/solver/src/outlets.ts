/** Where the result of each search goes, by the output's format. */
import type { SearchStats, Solver } from '@eic/api';
import type { Observer } from '@eic/graph';
import { writeOutput } from '@eic/io';
import type { ByteWriter } from '@eic/io';
import {
  checkIntegerWeights,
  checkResultIds,
  dimacsAverages,
  dimacsChecksum,
  dimacsHeader,
  resultHeader,
} from '@eic/results';
import type { DimacsRun, RowLayout } from '@eic/results';
import type { CheckedOptions } from './options.js';
import type { Plan } from './plan.js';

/** Takes the session's last result. It is given the figures of all searches so far. */
export type Outlet = (searches: readonly SearchStats[], observer: Observer) => Promise<void>;

export interface Run {
  graphFile: string;
  session: Solver;
  plan: Plan;
  options: CheckedOptions;
}

/** `--format none` has no outlet. */
export function withOutlet<T>(run: Run, use: (outlet?: Outlet) => Promise<T>): Promise<T> {
  const { format, output, reached } = run.options;
  if (format === 'none') return use();
  const { ids, network } = run.session.graph;
  checkResultIds(format, ids, format === 'dimacs' ? run.plan.searches.flat() : run.plan.targets);
  if (format === 'dimacs') checkIntegerWeights(network);
  return writeOutput(output, { binary: format === 'npy' }, (writer) =>
    use(format === 'dimacs' ? checksums(run, writer) : rows(run, writer, { format, reachedOnly: reached })),
  );
}

function rows({ session, plan }: Run, writer: ByteWriter, layout: RowLayout): Outlet {
  const { searches, targets, withSource } = plan;
  const rowCount = targets?.length ?? session.graph.network.vertexCount;
  return async ({ length: done }, observer) => {
    if (done === 1) await writer.write(resultHeader(layout.format, searches.length, rowCount, withSource));
    const source = withSource ? searches[done - 1][0] : undefined;
    await session.result.write(writer, { ...layout, source }, targets, observer);
  };
}

/** The checking lines come first, because they can be streamed and the averages cannot. */
function checksums({ graphFile, session, plan, options }: Run, writer: ByteWriter): Outlet {
  const run: DimacsRun = { network: session.graph.network, graphFile, listFile: options.sources };
  return async (searches) => {
    const last = searches[searches.length - 1];
    const checksum = await dimacsChecksum(last, async () => (await session.result.rows()).distances);
    const before = searches.length === 1 ? dimacsHeader('chk', 'ss', run) : '';
    const after =
      searches.length === plan.searches.length
        ? dimacsHeader('res', 'ss', run) + dimacsAverages(searches)
        : '';
    await writer.write(Buffer.from(`${before}d ${last.source} ${checksum}\n${after}`));
  };
}
