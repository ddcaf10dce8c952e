/** A bundle of its own, so that only `--report` loads the code that plots. */
export { benchPage, explainPage } from '@eic/research';
