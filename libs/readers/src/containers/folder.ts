/** A folder of parts, as Spark, Dask, DuckDB and pyarrow write a large table. */
import { existsSync, readdirSync, statSync } from 'node:fs';
import { dirname, join, sep } from 'node:path';
import { badInput, badUsage, counted, inFile, option, quote, quoteWhole } from '@eic/graph';
import { attempt, readInput, refuseAsOutput } from '@eic/io';
import type { Input } from '@eic/io';
import { startsLikeParquet } from '../formats/typed-tables.js';
import type { Parts } from '../read-graph.js';
import { partsIn } from './archive.js';
import { withoutDocuments } from './choose-member.js';
import type { ContainerOptions } from './choose-member.js';
import { describeParts, inNumberedOrder } from './choose-parts.js';
import type { Entry } from './choose-parts.js';

/** Parquet parts are one input, whose reader plans across them: `consume` gets the first, with the list of all. */
export async function unpackFolder<T>(
  folder: string,
  options: ContainerOptions & { output?: string },
  consume: (input: Input) => Promise<T>,
  consumeParts?: (parts: Parts) => Promise<T>,
): Promise<T> {
  const { onNotice, output } = options;
  refuseVersionedTable(folder);
  const paths: string[] = [];
  const others: string[] = [];
  let size = 0;
  const files = attempt('read it', folder, () => filesIn(folder, output));
  for (const path of files.map(({ name }) => join(folder, name))) {
    await readInput(path, async ({ bytes, file }) => {
      // A part that is damaged must fail, and not be passed over.
      if (!file || !(/\.(parquet|parq|pq)$/i.test(path) || startsLikeParquet(await bytes.peek(8))))
        return others.push(path);
      if (output !== undefined) refuseAsOutput({ ...file, name: path }, output);
      size += file.size;
      return paths.push(path);
    });
  }
  if (paths.length === 0)
    return readOtherFolder(folder, files, options, consume, consumeParts).catch((error: unknown) => {
      throw inFile(folder, error);
    });
  const passedOver =
    others.length > 0
      ? `; passed over ${counted(others.length, 'other file')}, such as ${quote(others[0])}`
      : '';
  onNotice?.(`the folder is read as one table of ${counted(paths.length, 'Parquet part')}${passedOver}`);
  return readInput(paths[0], (first) => consume({ ...first, name: folder, parts: { folder, paths, size } }));
}

/** Only its log says which parts still count: the others hold edges that were changed or deleted. */
function refuseVersionedTable(folder: string): void {
  const has = (name: string): boolean => existsSync(join(folder, name));
  const kind =
    (has('_delta_log') && 'a Delta Lake') ||
    (has('.hoodie') && 'a Hudi') ||
    (has('metadata') && has('data') && 'an Iceberg');
  if (kind)
    throw badInput(`it is ${kind} table, whose folder also holds the rows of earlier versions`, {
      file: folder,
      hint: 'Save its current rows as Parquet, with Spark, Polars or DuckDB.',
    });
}

async function readOtherFolder<T>(
  folder: string,
  files: readonly Entry[],
  options: ContainerOptions,
  consume: (input: Input) => Promise<T>,
  consumeParts?: (parts: Parts) => Promise<T>,
): Promise<T> {
  if (withoutDocuments(files).length === 0)
    throw badInput('it is a directory, and holds no tables', { hint: 'Name a file, not a folder.' });
  if (options.member !== undefined)
    throw badUsage(`it is no archive, so ${option('member')} means nothing`, 'Name the file itself.');
  const chosen = await options.choose('folder', files, options);
  const partition = chosen.find(({ name }) => /=.*\//.test(name));
  if (partition)
    options.onNotice?.(
      `a folder named like ${quote(dirname(partition.name))} gives a column only to Parquet parts`,
    );
  if (chosen.length > 1 && consumeParts) {
    options.onNotice?.(describeParts('folder', chosen, withoutDocuments(files)));
    return consumeParts(partsIn(folder, chosen, options));
  }
  options.onNotice?.(`reading ${quoteWhole(chosen[0].name)} from the folder`);
  return chosen[0].open(consume);
}

/** Writers keep their own notes under names like `_SUCCESS` and `.part.crc`, and an `.eicg` file is an earlier result. */
function filesIn(folder: string, output?: string): Entry[] {
  const names = readdirSync(folder, { recursive: true, encoding: 'utf8' }).filter(
    (name) => !name.split(sep).some((part) => /^(\.|_[^=]*$)/.test(part)) && !/\.eicg(\.\w+)?$/i.test(name),
  );
  const files = names.flatMap((name): Entry[] => {
    const path = join(folder, name);
    const status = statSync(path);
    const open: Entry['open'] = (consume) =>
      readInput(path, (input) => {
        if (input.file && output !== undefined) refuseAsOutput({ ...input.file, name: path }, output);
        return consume(input);
      });
    return status.isFile() ? [{ name: name.split(sep).join('/'), size: status.size, open }] : [];
  });
  return inNumberedOrder(files);
}
