/** Takes a graph, or its parts, out of an archive or a folder. */
import type { Observer } from '@eic/graph';
import type { Input } from '@eic/io';
import type { ReadOptions } from '../options.js';
import type { Parts } from '../read-graph.js';
import { unpackArchive } from './archive.js';
import { chooseGraph } from './choose-member.js';
import { unpackFolder } from './folder.js';

type ReadContainer<Container> = <T>(
  container: Container,
  options: ReadOptions & Observer & { output?: string },
  consume: (input: Input) => Promise<T>,
  consumeParts?: (parts: Parts) => Promise<T>,
) => Promise<T>;

export const readArchive: ReadContainer<Input> = (input, options, consume, consumeParts) =>
  unpackArchive(input, { ...options, choose: chooseGraph }, consume, consumeParts);

export const readFolder: ReadContainer<string> = (folder, options, consume, consumeParts) =>
  unpackFolder(folder, { ...options, choose: chooseGraph }, consume, consumeParts);
