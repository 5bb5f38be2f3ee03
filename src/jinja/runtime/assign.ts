import { TemplateError } from '../../python/errors.js';
import { isIterable, toList } from '../../python/iterate.js';
import { wrongType } from '../../python/signature.js';
import type { Value } from '../../python/values.js';
import type { Target } from '../syntax/nodes.js';
import type { Frame } from './frame.js';
import { Namespace } from './globals.js';

export function assign(target: Target, value: Value, frame: Frame): void {
  if (target.type === 'name') frame.names.set(target.name, value);
  else if (target.type === 'member') {
    const owner = frame.find(target.owner);
    if (!(owner instanceof Namespace)) throw new TemplateError('cannot assign attribute on non-namespace object');
    owner.members.set(target.name, value);
  } else unpack(target.targets, value, frame);
}

function unpack(targets: Target[], value: Value, frame: Frame): void {
  if (!isIterable(value)) wrongType(value, (type) => `cannot unpack non-iterable ${type} object`);
  const items = toList(value);
  if (items.length > targets.length) throw new TemplateError(`too many values to unpack (expected ${targets.length})`);
  if (items.length < targets.length) {
    throw new TemplateError(`not enough values to unpack (expected ${targets.length}, got ${items.length})`);
  }
  for (const [index, target] of targets.entries()) assign(target, items[index] ?? null, frame);
}
