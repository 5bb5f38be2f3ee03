import type { Raw } from '../../../python/values.js';

const textsByRoot = new WeakMap<object, Set<string>>();

function textsIn(root: Raw): Set<string> {
  const texts = new Set<string>();
  const nodes = new Set([root]);
  for (const node of nodes) {
    if (typeof node === 'string') texts.add(node);
    else if (Array.isArray(node) || node instanceof Map) for (const item of node.values()) nodes.add(item);
  }
  return texts;
}

/**
 * Whether the user's files hold this very text. Ansible evaluates a variable's text only if it came unchanged from
 * one of them. Our strings do not record where they came from, so this stands in, and keeps a target's text inert.
 */
export function isWrittenIn(roots: readonly Raw[], text: string): boolean {
  return roots.some((root) => {
    if (typeof root !== 'object' || root === null) return false;
    const texts = textsByRoot.get(root) ?? textsIn(root);
    textsByRoot.set(root, texts);
    return texts.has(text);
  });
}

/** Every value that the user's files hold under this key. */
export function valuesWrittenFor(roots: Iterable<Raw>, key: string): Raw[] {
  const nodes = new Set(roots);
  for (const node of nodes)
    if (Array.isArray(node) || node instanceof Map) for (const item of node.values()) nodes.add(item);
  return [...nodes].flatMap((node) => (node instanceof Map && node.has(key) ? [node.get(key) ?? null] : []));
}
