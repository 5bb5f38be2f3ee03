import type { Value } from '../../../python/values.js';
import { ActionFailure } from './define.js';

/** Ansible fails a task whose module answers with bytes that are not UTF-8, whatever `failed_when` says. */
export function failOnStrayBytes(value: Value): void {
  if (Array.isArray(value) || value instanceof Map) for (const item of value.values()) failOnStrayBytes(item);
  const stray = typeof value === 'string' && /[\ud800-\udfff]+/u.exec(value);
  if (!stray) return;
  const start = [...stray.input.slice(0, stray.index)].length;
  const what =
    stray[0].length === 1
      ? `character '\\u${stray[0].charCodeAt(0).toString(16)}' in position ${start}`
      : `characters in position ${start}-${start + stray[0].length - 1}`;
  throw new ActionFailure(
    `Task failed: Refusing to deserialize an invalid UTF8 string value: 'utf-8' codec can't encode ${what}: surrogates not allowed`,
  );
}
