/**
 * Compiling a bundle takes longer than a small question does. So the bundles that a command waits for are stored with
 * V8's bytecode, behind a small loader. The bytecode fits only the V8 that built it; any other compiles the source as usual.
 */
import { writeFileSync } from 'node:fs';
import { setFlagsFromString } from 'node:v8';
import { Script } from 'node:vm';

/** A script cannot `import()`, so the loader does that for it. */
const PARAMETERS = 'module, exports, require, __filename, importPackage';

function loaderOf(name: string): string {
  return `"use strict";
const { readFileSync } = require("node:fs");
const filename = __dirname + "/${name}.js";
let cachedData;
try {
  cachedData = readFileSync(__dirname + "/${name}." + process.versions.v8 + "." + process.arch + ".cache");
} catch {}
const script = new (require("node:vm").Script)(readFileSync(filename, "utf8"), { filename, cachedData });
script.runInThisContext()(module, exports, require, __filename, (name) => import(name));
`;
}

export function writeWithCodeCache(name: string, code: string): void {
  const source = `(function (${PARAMETERS}) { ${code.replaceAll(/\bimport\("/g, 'importPackage("')}\n})`;
  // Otherwise only the outermost function is compiled. The flag must be back in place when the cache is stamped.
  setFlagsFromString('--no-lazy');
  const script = new Script(source);
  setFlagsFromString('--lazy');
  writeFileSync(`dist/${name}.cjs`, loaderOf(name));
  writeFileSync(`dist/${name}.js`, source);
  writeFileSync(`dist/${name}.${process.versions.v8}.${process.arch}.cache`, script.createCachedData());
}
