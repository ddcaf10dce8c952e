export * from './generate.js';
export * from './recipe.js';
