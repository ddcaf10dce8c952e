import { readFileSync, readdirSync } from 'node:fs';
import { join } from 'node:path';
import { crc32 } from 'node:zlib';
import { expect, onTestFinished, test } from 'vitest';
import {
  GraphWriter,
  StoredColumns,
  decodeHeader,
  encodeHeader,
  hasPartialHierarchy,
  sectionName,
  trusted,
  viewDuplicates,
  viewGraph,
  viewOrigin,
} from '@eic/eicg';
import { readInput, unmap } from '@eic/io';
import { bufferOf } from '@eic/native';
import { InlinePool } from '@eic/parallel';
import { ROOT, scratchFolder } from '@eic/testing';
import { checkChecksums } from '../src/file-checks.js';
import { checkStructure } from '../src/structure-checks.js';
import { mapInPlace } from '../src/mapped-file.js';

const folder = scratchFolder();
const GOLDEN = join(ROOT, 'test-data/format-1');
const NAMES = readdirSync(GOLDEN).filter((name) => name.endsWith('.eicg'));
const golden = (name) => readFileSync(join(GOLDEN, name));

async function open(bytes) {
  const file = await readInput(folder.fresh().write('graph.eicg', bytes), async (input) => mapInPlace(input));
  onTestFinished(() => unmap(file.mapping));
  return file;
}

/** A golden file with the first word of a section replaced. Its checksums are then wrong. */
function withFirstWord(name, section, word) {
  const bytes = golden(name);
  const { sections } = decodeHeader(bytes, bytes.length, crc32);
  bytes.writeInt32LE(word, sections.find(({ kind }) => sectionName(kind) === section).offset);
  return bytes;
}

/** A view in the form that the writer takes. */
function streamed(csr) {
  const chunks = (part) => () => csr.shards.map((shard) => bufferOf(shard[part]));
  return (
    csr && {
      ...csr,
      targets: chunks('targets'),
      weights: chunks('weights'),
      light: streamed(csr.light),
      reverse: streamed(csr.reverse),
    }
  );
}

/** Its partial hierarchy is read, and no longer written. */
const PARTIAL = 'road-u16.eicg';

test('a file with a partial hierarchy keeps every rule, and is viewed as a plain graph', async () => {
  const file = await open(golden(PARTIAL));
  await checkChecksums(file, new InlinePool());
  await checkStructure(file, new InlinePool());
  expect([hasPartialHierarchy(file), viewGraph(file).hierarchy]).toEqual([true, undefined]);
});

test.each(NAMES.filter((name) => name !== PARTIAL))(
  '%s keeps every rule, and its view is written back to the same bytes',
  async (name) => {
    const file = await open(golden(name));
    await checkChecksums(file, new InlinePool());
    await checkStructure(file, new InlinePool());
    const { csr, hierarchy, ...vertices } = viewGraph(file);
    const pieces = [];
    const size = await new GraphWriter(
      {
        write: async (piece) => void pieces.push(Buffer.from(piece)),
      },
      crc32,
    ).write({
      ...vertices,
      csr: streamed(csr),
      hierarchy: hierarchy && { ...hierarchy, core: streamed(hierarchy.core) },
      origin: viewOrigin(file),
      duplicates: viewDuplicates(file),
      columns: Object.fromEntries(
        Object.entries(new StoredColumns(file).sections).map(([part, { values }]) => [
          part,
          { byteLength: values.byteLength, chunks: () => [bufferOf(values)] },
        ]),
      ),
    });
    expect([size, Buffer.concat(pieces).equals(golden(name))]).toEqual([golden(name).length, true]);
  },
);

test.each([
  ['dense-u8.eicg', 'network.offsets', 1, /do not span/],
  ['dense-u8.eicg', 'network.targets', -1, /out of range/],
  ['dense-u8.eicg', 'network.targets', 0, /loop/],
  ['dense-u8.eicg', 'light.targets', 0, /light layer/],
  ['dense-u8.eicg', 'vertices.vertexAt', -1, /numberings/],
  ['columns.eicg', 'columns.directory', 0, /list of columns/],
  ['columns.eicg', 'columns.edgeHeads', 4, /lack an edge/],
  ['columns.eicg', 'columns.edgeRows', 99, /point outside/],
  ['columns.eicg', 'columns.placeVertices', 1, /spatial index/],
  ['road-u16.eicg', 'core.targets', -1, /in the core.*out of range/],
  ['directed-text-f32.eicg', 'reverse.weights', -1, /invalid weight/],
  ['directed-text-f32.eicg', 'vertices.idText', -1, /id at position 0 is invalid/],
])('%s with a false %s fails its checksum and a rule %#', async (name, section, word, rule) => {
  const file = await open(withFirstWord(name, section, word));
  const damage = (pattern) => ({ code: 'DAMAGED_FILE', message: expect.stringMatching(pattern) });
  await expect(checkChecksums(file, new InlinePool())).rejects.toMatchObject(damage(/checksum/));
  await expect(checkStructure(file, new InlinePool())).rejects.toMatchObject(damage(rule));
});

test('an unknown section is passed over, unless it is required', async () => {
  const withUnknown = (required) => {
    const bytes = golden('dense-u8.eicg');
    const layout = decodeHeader(bytes, bytes.length, crc32);
    Object.assign(
      layout.sections.find(({ kind }) => sectionName(kind) === 'light.limit'),
      { kind: 0x7f01, required },
    );
    bytes.set(encodeHeader(layout, crc32));
    return open(bytes);
  };
  expect(viewGraph(trusted(await withUnknown(false))).csr.light).toBeUndefined();
  await expect(withUnknown(true)).rejects.toMatchObject({
    code: 'NEWER_FORMAT',
    message: expect.stringContaining('0x7f01'),
  });
});

test('text is not taken for a graph file', async () => {
  await expect(open('p sp 1 0\n')).rejects.toMatchObject({ code: 'BAD_INPUT' });
});
