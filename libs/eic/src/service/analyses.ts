/** The analyses, as a bundle of their own, which a program that asks only for routes never loads. */
export { Proximity, checkMeasures, measureCentrality } from '@eic/analysis';
export { diameterOf } from './diameter.js';
export { streamReversedTable } from './reversed-table.js';
