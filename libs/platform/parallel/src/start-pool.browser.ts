/** Without special headers, a page's threads share no memory, and so cannot form a pool. */
import { InlinePool } from './pool.js';
import type * as Node from './start-pool.js';

export * from './start-pool.js';

export const startPool: typeof Node.startPool = () => new InlinePool();
