/** Gives the event loop a turn. Signals, messages and a page's clicks are only heard between turns. */
export { setImmediate as nextTurn } from 'node:timers/promises';
