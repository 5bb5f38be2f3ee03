import type { Templar } from '../jinja/plugin.js';
import { InputError } from '../model/errors.js';
import { TemplateError } from '../python/errors.js';
import { trust } from '../python/values.js';
import { findNodes, mustFind, surelyNamed } from '../roles/outline/find.js';
import type { NodeKind, OutlineNode } from '../roles/outline/outline.js';
import type { Probe } from './kind.js';

/** Undefined when the name needs what only the run had, such as a loop's item. */
function renderedName({ name = '' }: OutlineNode, templar: Templar): string | undefined {
  try {
    return String(templar.resolve(trust(name)));
  } catch (error) {
    if (error instanceof TemplateError) return undefined;
    throw error;
  }
}

/**
 * Throws unless the role has what the subject names. Asked when no run shows that name, since "it did not run" is true
 * of any misspelling.
 */
export async function confirmName(probe: Probe, kinds: NodeKind[]): Promise<void> {
  const { subject } = probe;
  const { outline } = probe.context;
  if (surelyNamed(outline, kinds, subject).length > 0) return;
  const templar = await probe.templar();
  const names = (nodes: OutlineNode[]): (string | undefined)[] => nodes.map((node) => renderedName(node, templar));
  if (names(findNodes(outline, kinds, subject)).some((name) => name === subject || subject.endsWith(` : ${name}`)))
    return;
  const alike = names(mustFind(outline, kinds, subject, undefined, { certain: true }));
  if (alike.includes(undefined)) return;
  throw new InputError(`There is no ${kinds[0]} named "${subject}".`, { fix: `Did you mean "${alike[0]}"?` });
}
