/**
 * Compiling a bundle takes longer than a small question does. So the bundles that a command waits for are stored with
 * V8's bytecode, behind a small loader. The bytecode fits only the V8 and the system that built it; any other compiles
 * the source as usual.
 */
import { execFileSync } from 'node:child_process';
import { mkdtempSync, readFileSync, rmSync, writeFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join, resolve } from 'node:path';
import { setFlagsFromString } from 'node:v8';
import { Script } from 'node:vm';
import { crc32 } from 'node:zlib';

/** A script cannot `import()`, so the loader does that for it. */
const PARAMETERS = 'module, exports, require, __filename, importPackage';
const RING = 200;

/** V8 checks only a cache's header, and crashes on damage behind it. So the loader knows the checksum, which takes 0.2 ms. */
function loaderOf(name: string, checksum: number): string {
  return `"use strict";
const { readFileSync } = require("node:fs");
const filename = __dirname + "/${name}.js";
let cachedData;
try {
  const cache = readFileSync([__dirname + "/${name}", process.versions.v8, process.platform, process.arch, "cache"].join("."));
  if (require("node:zlib").crc32(cache) === ${checksum}) cachedData = cache;
} catch {}
const script = new (require("node:vm").Script)(readFileSync(filename, "utf8"), { filename, cachedData });
script.runInThisContext()(module, exports, require, __filename, (name) => import(name));
`;
}

export function writeWithCodeCache(name: string, code: string): void {
  const source = `(function (${PARAMETERS}) { ${code.replaceAll(/\bimport\(\s*"/g, 'importPackage("')}\n})`;
  // Otherwise only the outermost function is compiled. The flag must be back in place when the cache is stamped.
  setFlagsFromString('--no-lazy');
  const script = new Script(source);
  setFlagsFromString('--lazy');
  writeFileSync(`dist/${name}.js`, source);
  storeCache(name, script.createCachedData());
}

function storeCache(name: string, cache: Buffer): void {
  writeFileSync(`dist/${name}.cjs`, loaderOf(name, crc32(cache)));
  writeFileSync(`dist/${name}.${process.versions.v8}.${process.platform}.${process.arch}.cache`, cache);
}

/** Runs `eic`. Each bundle that has a file `NAME.recorded` starts from that bytecode, and adds what V8 compiles. */
const RECORDER = `
const [fs, path, vm] = ["node:fs", "node:path", "node:vm"].map(require);
vm.Script = class extends vm.Script {
  constructor(source, { filename }) {
    const record = path.basename(filename, ".js") + ".recorded";
    const recorded = fs.existsSync(record) ? fs.readFileSync(record) : undefined;
    super(source, { cachedData: recorded?.length ? recorded : undefined });
    if (recorded) process.on("exit", () => fs.writeFileSync(record, this.createCachedData()));
  }
};
require(process.argv[1]);`;

/**
 * Keeps only the bytecode that these commands of `eic` use. Loading the rest would take each run longer than compiling it
 * takes the few that need it. They run in a folder that has `ring.csv` and `ring.gr`.
 */
export function trimCodeCache({ bundles, commands }: { bundles: string[]; commands: string[] }): void {
  const cwd = mkdtempSync(join(tmpdir(), 'eic-build-'));
  // V8 takes a cache only under the flags that made it.
  const env = { ...process.env, NODE_OPTIONS: '' };
  const recordOf = (name: string): string => join(cwd, `${name}.recorded`);
  try {
    const ring = Array.from({ length: RING }, (_, index) => [
      1 + index,
      1 + ((index + 1) % RING),
      1 + (index % 7),
    ]);
    writeFileSync(join(cwd, 'ring.csv'), ring.map((edge) => `${edge.join(',')}\n`).join(''));
    const arcs = ring.map(([from, to, weight]) => `a ${from} ${to} ${weight}\na ${to} ${from} ${weight}\n`);
    writeFileSync(join(cwd, 'ring.gr'), `p sp ${RING} ${2 * RING}\n${arcs.join('')}`);
    for (const name of bundles) writeFileSync(recordOf(name), '');
    for (const line of commands) {
      const args = ['-e', RECORDER, resolve('dist/eic.cjs'), ...line.split(' ')];
      execFileSync(process.execPath, args, { cwd, env, stdio: 'pipe' });
    }
    for (const name of bundles) {
      const cache = readFileSync(recordOf(name));
      if (cache.length === 0) throw new Error(`no command ran the bundle ${name}`);
      storeCache(name, cache);
    }
  } finally {
    rmSync(cwd, { recursive: true });
  }
}
