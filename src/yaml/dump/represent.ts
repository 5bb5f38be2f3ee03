import { PyBytes } from '../../python/bytes.js';
import { pySorted } from '../../python/compare.js';
import { PyDate } from '../../python/datetime/dates.js';
import { TemplateError } from '../../python/errors.js';
import { limitError } from '../../python/limits.js';
import { reprFloat } from '../../python/repr.js';
import {
  Computed,
  Deferred,
  PyFloat,
  PyObject,
  type Raw,
  type RawDict,
  sourceText,
  type Value,
} from '../../python/values.js';
import { YAML_LIMITS } from '../limits.js';

export type DumpNode = { anchor?: string } & (
  | { kind: 'scalar'; tag: string; text: string }
  | { kind: 'list'; items: DumpNode[] }
  | { kind: 'mapping'; entries: [DumpNode, DumpNode][] }
);

/** A list or mapping that is met again gives the same node, which then has an anchor. */
export function represent(
  root: Raw,
  { sortKeys = false, vaultedForm }: { sortKeys?: boolean; vaultedForm?: (plain: string) => string | undefined },
): DumpNode {
  const seen = new Map<Raw, DumpNode>();
  let anchors = 0;

  function visit(raw: Raw, depth: number): DumpNode {
    if (depth > YAML_LIMITS.nesting) throw limitError('The nesting of YAML', YAML_LIMITS.nesting, 'levels');
    const earlier = seen.get(raw);
    if (earlier) {
      earlier.anchor ??= `id${String(++anchors).padStart(3, '0')}`;
      return earlier;
    }
    if (raw instanceof Computed) return visit(raw.compute(), depth);
    if (Array.isArray(raw)) {
      const node: DumpNode = { kind: 'list', items: [] };
      seen.set(raw, node);
      for (const item of raw) node.items.push(visit(item, depth + 1));
      return node;
    }
    if (raw instanceof Map) {
      const node: DumpNode = { kind: 'mapping', entries: [] };
      seen.set(raw, node);
      for (const key of keysOf(raw, sortKeys))
        node.entries.push([visit(key, depth + 1), visit(raw.get(key) ?? null, depth + 1)]);
      return node;
    }
    if (raw instanceof PyObject && raw.materialize && !['bytes', 'range'].includes(raw.typeName))
      return visit(raw.materialize(), depth + 1);
    const ciphertext = typeof raw === 'string' ? vaultedForm?.(raw) : undefined;
    if (ciphertext) return { kind: 'scalar', tag: 'vault', text: ciphertext };
    const [tag, text] = scalarOf(raw instanceof Deferred ? (sourceText(raw) ?? '') : raw);
    return { kind: 'scalar', tag, text };
  }

  return visit(root, 0);
}

function keysOf(dict: RawDict, sorted: boolean): Value[] {
  try {
    if (sorted) return pySorted(dict.keys());
  } catch (error) {
    // Keys that have no order stay as they are.
    if (!(error instanceof TemplateError)) throw error;
  }
  return [...dict.keys()];
}

function scalarOf(value: Exclude<Value, Value[] | Map<Value, Value>>): [tag: string, text: string] {
  if (value === null) return ['null', 'null'];
  if (typeof value === 'string') return ['str', value];
  if (typeof value !== 'object') return [typeof value === 'boolean' ? 'bool' : 'int', String(value)];
  if (value instanceof PyFloat)
    return [
      'float',
      reprFloat(value.value)
        .replace(/inf|nan/, '.$&')
        .replace(/^(-?\d+)e/, '$1.0e'),
    ];
  if (value instanceof PyDate) return ['timestamp', value.str()];
  if (value instanceof PyBytes) return ['binary', value.data.toString('base64').replace(/.{1,76}/g, '$&\n')];
  throw new TemplateError(`('cannot represent an object', ${value.repr()})`);
}
