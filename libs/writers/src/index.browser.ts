/** Sessions and their jobs can write text for the commands. The library never asks, so a page need not load that. */
export * from './index.js';
export {
  noFiles as encodeGroup,
  noFiles as formatMatrixRows,
  noFiles as formatResultRows,
  noFiles as formatRouteRows,
  noFiles as formatRows,
};

function noFiles(): never {
  throw new Error('a page writes no files');
}
