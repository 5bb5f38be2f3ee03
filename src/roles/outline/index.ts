export { resolveInjections } from './injections.js';
export { nodeAt, type Outline, type OutlineNode } from './outline.js';
export { outlineOf, rolesReached } from './read.js';
