/** From any input to a service that is prepared for one question. */
import { EicError, inFile } from '@eic/graph';
import type { Preparation } from '@eic/graph';
import { unmap } from '@eic/io';
import { Session } from '@eic/runtime';
import type { SessionOptions } from '@eic/runtime';
import { preparationFor } from '@eic/search';
import { withoutQualifier } from '../columns/choose.js';
import { openGraphFile } from '../files/open.js';
import { noticeIdleHeuristics } from '../options/applicability.js';
import type { FileOptions } from '../options/types.js';
import { Service } from './service.js';
import type { ExtrasOptions } from './service.js';
import { isPlace } from './vertex-names.js';

const COORDINATES = ['lat', 'latitude', 'lon', 'lng', 'longitude', 'x', 'y'];

export interface ServiceOptions extends FileOptions, SessionOptions, ExtrasOptions {
  by?: string;
  /** Prepares the graph without its changes too, for `Service.before`. */
  compare?: boolean;
  /** Default: what the question repays. */
  preparation?: Preparation;
  /** The vertices that the user has named, of which some may be places. */
  named?: readonly string[];
}

/** Lends a service on the whole graph. */
export type SessionOpener = (
  path: string,
  options: ServiceOptions,
  use: (service: Service) => Promise<void>,
) => Promise<void>;

export async function withService<T>(
  path: string,
  options: ServiceOptions,
  use: (service: Service) => Promise<T>,
): Promise<T> {
  const start = performance.now();
  const { question = { wants: 'any' } } = options;
  const file = await openGraphFile(path, {
    ...options,
    ...columnsToKeep(options),
    keepOriginal: true,
    preparation: options.preparation ?? preparationFor(question),
  });
  const { original } = file;
  let session: Session | undefined;
  let before: Promise<Service> | undefined;
  try {
    session = await Session.start(file, options);
    const { options: search = {} } = question;
    noticeIdleHeuristics(session.hierarchyFor(search), { ...search, onNotice: options.onNotice });
    const preprocess = file.preprocessMs;
    const ms = { preprocess, open: performance.now() - start - preprocess - session.loadMs };
    const { onNotice } = options;
    // It has no notices of its own: they would repeat those of the changed graph.
    const startBefore =
      original && options.compare
        ? (): Promise<Service> =>
            (before ??= Session.start(original, { ...options, keepFile: true }).then(
              (solver) => new Service(solver, {}),
            ))
        : undefined;
    return await use(new Service(session, { ms, onNotice, original, before: startBefore }));
  } catch (error) {
    // A block that is checked when it is read can fail at any time.
    throw error instanceof EicError && error.code === 'DAMAGED_FILE' ? inFile(file.name, error) : error;
  } finally {
    await session?.close();
    await (await before?.catch(() => undefined))?.solver.close();
    if (original) unmap(original.mapping);
  }
}

/** What the question will read of a graph that has to be converted first. */
function columnsToKeep(
  options: ServiceOptions,
): Pick<FileOptions, 'keepFor' | 'keepIfFound' | 'needsPlaces'> {
  const asked = (['show', 'sum', 'by'] as const).flatMap((name): [string, string[]][] => {
    const given = options[name];
    return given === undefined ? [] : [[name, [given].flat().map(withoutQualifier)]];
  });
  const draws = options.geojson || options.report !== undefined;
  const needsPlaces = draws || options.named?.some(isPlace);
  return {
    keepFor: asked.length > 0 ? Object.fromEntries(asked) : undefined,
    keepIfFound: needsPlaces && options.nodes === undefined ? COORDINATES : undefined,
    needsPlaces: options.nodes === undefined ? needsPlaces : draws,
  };
}
