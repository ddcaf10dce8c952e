export { tarOf, zipOf } from './archives.js';
export { randomChanges } from './changes.js';
export { Folder, ROOT, REAL_GRAPHS, hasRealGraphs, scratchFolder } from './files.js';
export { SHAPES, WEIGHTS, makeGraph, seededChance } from './graphs.js';
export { asDimacs, neighboursOf, plainDijkstra, treeFault } from './oracle.js';
export { PROGRAM, TOWN, distancesOf, eic, shell } from './program.js';
export { splitSettings } from './settings.js';
