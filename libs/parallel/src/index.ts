export * from './in-order.js';
export * from './job.js';
export * from './member.js';
export * from './serve.js';
export * from './team.js';
export * from './thread-team.js';
export * from './courier.js';
export * from './ownership.js';
