/** What we use of stream-json, in a module of its own so that it is loaded only when needed. */
export { Assembler } from 'stream-json/core/assembler.js';
export { jsonParser } from 'stream-json/core/parser.js';
