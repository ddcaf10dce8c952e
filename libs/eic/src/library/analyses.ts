/** The analyses, as a bundle of their own, which a program that asks only for routes never loads. */
export { Proximity, checkMeasures, measureCentrality } from '@eic/analysis';
export { diameterOf } from '../service/diameter.js';
