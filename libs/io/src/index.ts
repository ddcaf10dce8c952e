export * from './compression/decompress.js';
export { compressionOfName, withoutCompressionSuffix } from './compression/kinds.js';
export * from './failures.js';
export * from './input.js';
export * from './mapping.js';
export * from './output.js';
export * from './scratch.js';
export * from './temporary.js';
export { beforeTerminalOutput } from './terminal.js';
