// A condition is plain text, which does not know its line as a template does. It is looked for when it is needed.
import type { Location } from '../../../model/errors.js';
import { type Raw, sourceText } from '../../../python/values.js';
import { locationsOf } from '../../../yaml/locations.js';
import type { Context } from '../load/model.js';

type Matches = (text: string) => boolean;

function* placesIn(
  node: Raw | undefined,
  matches: Matches,
  under = (_key: unknown): boolean => true,
): Generator<Location> {
  const places = locationsOf(node)?.values;
  if (!(node instanceof Map || Array.isArray(node))) return;
  for (const [key, value] of node.entries()) {
    if (!under(key)) continue;
    const [text, place] = [sourceText(value), places?.get(key)];
    if (text === undefined) yield* placesIn(value, matches);
    else if (place && matches(text)) yield place;
  }
}

/** In the task, or in the `when` of what holds it, or else in the variable that gave it. */
export function placesOfExpression(
  expression: string,
  context: Context,
  task: Location | undefined,
  written: () => Raw[],
): Location[] {
  const wanted = expression.trim();
  if (wanted === '') return [];
  const isSame: Matches = (text) => text.trim() === wanted;
  const node = context.enclosing?.node;
  const conditions: Location[] = [];
  for (let each = context.enclosing; each; each = each.outer)
    conditions.push(...placesIn(each.node, isSame, (key) => key === 'when'));
  // Of equal conditions, Ansible keeps the outermost that the task inherits.
  const inherited = context.when.filter((raw) => isSame(sourceText(raw) ?? '')).length;
  const near = [...conditions.slice(0, inherited).slice(-1), ...placesIn(node, isSame, (key) => key !== 'when')];
  if (near.length > 0) return near;
  const [part] = placesIn(node, (text) => text.includes(wanted));
  if (part) return [part];
  const anywhere = [...placesIn(written(), isSame)];
  const following = anywhere.find(({ file, line }) => file === task?.file && line >= task.line);
  return following ? [following] : anywhere.slice(0, 1);
}
