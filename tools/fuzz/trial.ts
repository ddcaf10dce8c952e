/** Uses one input as the program would, and judges what happens. */
import { rmSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { EicError, MAX_VERTICES, withKnobs } from '@eic/core';
import type { EdgeSink } from '@eic/core';
import { withSession } from '@eic/eic/internal';
import { readGraph, readIds, readPairs } from '@eic/etl';
import type { ReaderOptions } from '@eic/etl';
import { readInput } from '@eic/io';
import { InlinePool } from '@eic/parallel';
import { ALGORITHMS } from '@eic/sssp';
import type { Session } from '@eic/sssp';
import type { Case, CaseOutcome } from './case.js';

const SLOW_VERTICES = 100_000;
const NOWHERE = { write: (): Promise<void> => Promise.resolve() };

export async function tryCase(
  { use, name, bytes, options = {}, knobs = {}, vertexFile }: Case,
  folder: string,
): Promise<CaseOutcome> {
  const path = join(folder, name);
  writeFileSync(path, bytes);
  if (vertexFile) writeFileSync(path.replace(/e$/, 'v'), vertexFile);
  try {
    if (use === 'graph') return await withKnobs(knobs, () => tryGraph(path, options));
    if (use === 'eicg') return await withSession(path, {}, tryEveryUse);
    await (use === 'ids' ? readIds(path) : readPairs(path));
    return { verdict: 'accepted' };
  } catch (error) {
    return use === 'eicg' || error instanceof EicError ? { verdict: 'refused' } : fault('no EicError', error);
  } finally {
    rmSync(path);
  }
}

function fault(kind: string, error: unknown): CaseOutcome {
  return { verdict: 'faults', fault: `${kind}: ${error instanceof Error ? error.stack : String(error)}` };
}

async function tryGraph(path: string, options: ReaderOptions): Promise<CaseOutcome> {
  const declared = await declaredVertices(path, options);
  if (declared > SLOW_VERTICES && declared <= MAX_VERTICES) return { verdict: 'skipped' };
  return withSession(path, options, async (session): Promise<CaseOutcome> => {
    try {
      await session.search(0);
      await session.verify();
      await session.result.write(NOWHERE, { format: 'ndjson' });
      return { verdict: 'accepted' };
    } catch (error) {
      // Distances past the largest float64 are rightly refused.
      if (error instanceof EicError && error.code === 'LIMIT_EXCEEDED') return { verdict: 'refused' };
      return fault('accepted, but not solved', error);
    }
  }).catch((error: unknown) => {
    if (error instanceof EicError && error.code === 'DAMAGED_FILE') return fault('converted wrongly', error);
    throw error;
  });
}

/** Reads the input without building its graph. */
async function declaredVertices(path: string, options: ReaderOptions): Promise<number> {
  let declared = 0;
  const sink: EdgeSink = {
    declareRange: (_, count) => void (declared = count),
    declareVertices: () => undefined,
    addEdges: () => undefined,
  };
  await readInput(path, (input) => readGraph(input, sink, new InlinePool(), options));
  return declared;
}

/** One use that fails does not spare the file the others. */
async function tryEveryUse(session: Session): Promise<CaseOutcome> {
  const last = session.graph.csr.vertexCount - 1;
  const uses: (() => Promise<unknown>)[] = [
    ...ALGORITHMS.flatMap((algorithm) => [() => session.search(0, { algorithm }), () => session.verify()]),
    () => session.search([0, last], { stableParents: true }),
    () => session.result.write(NOWHERE, { format: 'csv', source: 0 }),
    () => session.search(last, { limit: 30 }),
    () => session.result.write(NOWHERE, { format: 'ndjson', reachedOnly: true }),
    () => session.verify(),
    () => withKnobs({ localArcs: 0 }, () => session.search(0, { targets: [last] })),
    () => session.result.write(NOWHERE, { format: 'tsv' }),
    () => session.route(0, last),
    () => withKnobs({ localArcs: 0 }, () => session.route(last, 0)),
  ];
  let verdict: CaseOutcome['verdict'] = 'accepted';
  for (const use of uses) await use().catch(() => (verdict = 'refused'));
  return { verdict };
}
