/** The package's entry point. public.d.ts declares and documents it. */
import { badUsage, option } from '@eic/graph';
import { isPlainEicg } from '@eic/runtime';
import { openGraphFile } from './files/open.js';
import { withPlainChanges } from './library/changes.js';
import { checkOptions } from './library/check-options.js';
import { checkPath, checkPaths } from './library/file-paths.js';
import { OpenGraph } from './library/graph.js';
import { inHost } from './library/host.js';
import { inLibraryWords, listenersOf } from './library/wording.js';
import { asksForChanges } from './options/applicability.js';
import type * as Public from './public.js';

export { EicError } from '@eic/graph';
export { graphFromEdges, graphFromGraphology } from './library/from-memory.js';

export const convert = ((input: unknown, output: unknown, given: Public.ConvertOptions = {}) =>
  inLibraryWords(async (): Promise<Public.ConvertReport | Public.ConvertPreview> => {
    const options = { ...withPlainChanges(checkOptions('convert', given)), ...listenersOf(given) };
    if (options.dryRun) return inHost('preview', { input: checkPaths(input) }, options);
    const report = await inHost('convert', { input: checkPaths(input), output: checkPath(output) }, options);
    const { format, vertices, edges, loops, duplicates, bytes, ms, quantize, largestChange } = report;
    return {
      format,
      vertices,
      edges,
      loops,
      ...('streets' in report && { streets: report.streets }),
      duplicates,
      ...(report.changes && { changes: report.changes }),
      bytes,
      ms,
      ...(largestChange !== undefined && { quantize, largestChange }),
    };
  })) as typeof Public.convert;

export const openGraph: typeof Public.openGraph = (path, given = {}) =>
  inLibraryWords(async () => {
    const options = { ...withPlainChanges(checkOptions('openGraph', given)), ...listenersOf(given) };
    if (options.dryRun) throw badUsage(`${option('dryRun')} opens no graph`, 'Give it to convert.');
    const paths = checkPaths(path);
    const file = await (paths.length === 1 && isPlainEicg(paths[0]) && !asksForChanges(options)
      ? openGraphFile(paths, options)
      : inHost('open', { paths }, options));
    return OpenGraph.start(file, options);
  });
