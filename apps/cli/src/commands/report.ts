/** Reached only by `import()`, which makes the pages and their plotting library a bundle of their own. */
export { benchPage, explainPage } from '@eic/report';
