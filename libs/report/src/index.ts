export { benchPage, summaryFigure } from './bench-page.js';
export { besideThePaper } from './claims.js';
export { explainPage } from './explain-page.js';
export { markdownTable } from './table.js';
export type { Table } from './table.js';
