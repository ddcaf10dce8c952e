/** What the commands are made of. Parsers and builders are loaded only by the calls that need them. */
import type * as Conversion from './convert/convert.js';
import type * as Generation from './convert/generate.js';
import type { Cluster } from './ranks/cluster.js';

export type { BuildReport } from './convert/build.js';
export type { GenerateOptions } from './convert/generate.js';
export type { ConvertOptions, ConvertReport, CopyReport } from './convert/convert.js';
export { openEdges } from './convert/edges.js';
export { rowOf } from './solve/listing.js';
export { unknownVertex } from './solve/vertices.js';
export * from './export/export.js';
export * from './solve/algorithms.js';
export * from './solve/describe.js';
export * from './solve/graph-file.js';
export * from './solve/session.js';
export * from './solve/with-session.js';

export const convert: typeof Conversion.convert = async (...parameters) =>
  (await import('./convert/convert.js')).convert(...parameters);

export const generate: typeof Generation.generate = async (...parameters) =>
  (await import('./convert/generate.js')).generate(...parameters);
export * from './solve/batches.js';
export type { SearchStats } from './solve/stats.js';

export { CONTENDERS, DEFAULT_CONTENDERS } from './bench/contenders.js';
export type { Contender } from './bench/contenders.js';
export type * from './bench/results.js';
export * from './bench/tables.js';
export * from './bench/text-table.js';
export type * from './explain/results.js';
export * from './explain/tables.js';

export const bench: typeof import('./bench/bench.js').bench = async (...parameters) =>
  (await import('./bench/bench.js')).bench(...parameters);

export const explain: typeof import('./explain/explain.js').explain = async (...parameters) =>
  (await import('./explain/explain.js')).explain(...parameters);
export type { Cluster };

export async function joinCluster(report: (error: unknown) => number): Promise<Cluster> {
  return (await import('./ranks/cluster.js')).Cluster.join(report);
}
export type { Solver } from './solve/solver.js';
export * from './check.js';
