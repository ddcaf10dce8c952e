/** The entry point `eic/browser`. public.d.ts, beside this file, declares and documents it. */
import { viewGraph } from '@eic/eicg';
import { withPlainChanges } from '../library/changes.js';
import { checkOptions } from '../library/check-options.js';
import { OpenGraph } from '../library/graph.js';
import { inHost } from '../library/host.js';
import { inLibraryWords, listenersOf } from '../library/wording.js';
import {
  asksForChanges,
  claimsAnything,
  noticeReadingOptions,
  refuseContradiction,
} from '../options/applicability.js';
import type { OpenOptions } from '../public.js';
import { download } from './download.js';
import type * as Public from './public.js';

export { EicError } from '@eic/graph';
export { graphFromEdges, graphFromGraphology } from '../library/from-memory.js';

export const openGraph: typeof Public.openGraph = (source, given: OpenOptions = {}) =>
  inLibraryWords(async () => {
    const options = { ...withPlainChanges(checkOptions('openGraph', given)), ...listenersOf(given) };
    const file = await download(source, options);
    const changes = asksForChanges(options);
    if (claimsAnything(options)) refuseContradiction(viewGraph(file).csr, options, file.name);
    noticeReadingOptions(options, changes ? ['hierarchy'] : []);
    return OpenGraph.start(changes ? await inHost('change', { file }, options) : file, options);
  });
