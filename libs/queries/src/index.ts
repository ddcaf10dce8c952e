export * from './goal.js';
export * from './local.js';
export * from './roots.js';
export * from './route.js';
export * from './stable-parents.js';
export * from './wave.js';
