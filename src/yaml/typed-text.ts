import type { Raw, Value } from '../python/values.js';

const typed = new WeakMap<object, Map<Value, string>>();

export function setTypedTexts(container: object, texts: Map<Value, string>): void {
  typed.set(container, texts);
}

/** The text as typed (`1.10`, `0644`, `yes`) of an entry that was read as something other than a string. */
export function typedText(container: Raw | undefined, key: Value): string | undefined {
  return typeof container === 'object' && container !== null ? typed.get(container)?.get(key) : undefined;
}
