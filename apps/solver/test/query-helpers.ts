import { readFileSync } from 'node:fs';
import { beforeAll, expect } from 'vitest';
import { TOWN, eic, scratchFolder } from '@eic/testing';

/** A folder that holds `town.eicg`, and ways to run the program in it. */
export function townFolder() {
  const folder = scratchFolder();
  const run = (line, input) => eic(folder, line.split(' '), { input });
  beforeAll(() => void eic(folder, ['convert', TOWN, 'town.eicg']));
  return {
    folder,
    run,
    /** The output of a run that must succeed. */
    output(line, input) {
      const result = run(`${line} -q`, input);
      expect(result).toMatchObject({ status: 0, stderr: '' });
      return result.stdout;
    },
    refuses(line, input, status, message) {
      expect(run(`${line} -q`, input)).toMatchObject({
        status,
        stdout: '',
        stderr: expect.stringMatching(message),
      });
    },
    text: (name) => readFileSync(folder.path(name), 'utf8'),
    npy(name) {
      const bytes = readFileSync(folder.path(name));
      const [, shape] = /'shape': (\(.*?\))/.exec(bytes.toString('latin1', 0, 128));
      return { shape, values: [...new Float64Array(Uint8Array.from(bytes.subarray(128)).buffer)] };
    },
  };
}

/** Rows with `|` for a tab. */
export function tsv(...rows) {
  return rows.map((row) => `${row.replaceAll('|', '\t')}\n`).join('');
}
