/** npm run fuzz -- [--seconds N] [--seed S] [--index I] [--out FOLDER] [target…]. `--index` tries that input alone. */
import { mkdirSync, writeFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { parseArgs } from 'node:util';
import { fuzz } from './fuzz.js';
import type { Finding } from './fuzz.js';

const { values, positionals } = parseArgs({
  allowPositionals: true,
  options: {
    seconds: { type: 'string', default: '60' },
    seed: { type: 'string', default: '1' },
    index: { type: 'string' },
    out: { type: 'string', default: join(tmpdir(), 'eic-findings') },
  },
});

function wholeNumber(text: string): number {
  if (!/^\d{1,9}$/.test(text)) throw new Error(`expected a whole number, but found "${text}"`);
  return Number(text);
}

const seed = wholeNumber(values.seed);

function save({ target, index, input, fault }: Finding): void {
  const folder = join(values.out, `${target}-${seed}-${index}`);
  const again = `npm run fuzz -- --seed ${seed} --index ${index} ${target}`;
  mkdirSync(folder, { recursive: true });
  writeFileSync(join(folder, input.name), input.bytes);
  if (input.vertexFile) writeFileSync(join(folder, input.name.replace(/e$/, 'v')), input.vertexFile);
  writeFileSync(join(folder, 'finding.log'), `${again}\n${JSON.stringify(input.options ?? {})}\n${fault}\n`);
  console.log(`${folder}: ${fault.split('\n')[0].slice(0, 200)}`);
  process.exitCode = 1;
}

const extent =
  values.index === undefined
    ? { seconds: wholeNumber(values.seconds) }
    : { firstIndex: wholeNumber(values.index), inputs: 1 };
console.table(await fuzz({ seed, targets: positionals, ...extent }, save));
