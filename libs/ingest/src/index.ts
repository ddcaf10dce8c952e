export { parseListsJob } from './rows/lists.js';
export { parseNdjsonJob } from './json/record-lines.js';
export { parseRowsJob } from './rows/parse.js';
export * from './read-graph.js';
export { FORMAT_NAMES } from './options.js';
export type { FormatName, ReadOptions } from './options.js';
