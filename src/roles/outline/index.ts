export { findNodes } from './find.js';
export { resolveInjections } from './injections.js';
export { nodeAt, type Outline, type OutlineNode } from './outline.js';
export { type OutlineSources, outlineOf, rolesReached } from './read.js';
