export { analysisRunner } from './analysis/runner.js';
export { streamTable } from './batches.js';
export type { BatchRequest, TableRequest } from './batches.js';
export { levenshtein } from './edit-distance.js';
export { exportJob } from './export-job.js';
export type { ExportTask, ExportedChunk } from './export-job.js';
export { checkChecksums, checksumJob } from './file-checks.js';
export { groupEncoders, groupJob } from './group-encoders.js';
export {
  adoptLabelsJob,
  analysisJob,
  attachJob,
  buildLabelsJob,
  ownTreesJob,
  routesJob,
  searchJob,
  tableJob,
} from './jobs.js';
export { holdsEicg, isPlainEicg, mapInPlace, openEicg, openMapping, received } from './mapped-file.js';
export type { GraphFile, MappedFile } from './mapped-file.js';
export { wrongResult } from './result.js';
export type { TreeResult } from './result.js';
export { streamRouteText, streamRoutes } from './route-batches.js';
export type { FoundRoute, FoundRoutes, WrittenRoutes } from './route-batches.js';
export { Session } from './session.js';
export type { HelpingRanks, SearchRequest, SessionOptions, Solver } from './session.js';
export { checkStructure, structureJob } from './structure-checks.js';
export { streamTreesAtPlaces } from './trees-at-places.js';
export { Turns } from './turns.js';
export { randomSources, unknownVertex } from './vertices.js';
