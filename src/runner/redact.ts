const REDACTED = '$REDACTED$';
/** Ansible leaves a shorter one alone, since it would match all over. */
const SHORTEST_SECRET = 4;
/** The fields of a result or an event that hold what a role or a host said. */
const FREE_TEXT = new Set(['result', 'diffs', 'label', 'item', 'expected', 'actual', 'text', 'message']);

/**
 * A copy without the secrets. Older versions take a module's password out of its result. Later ones keep it there for
 * the role, and hide it only in what they print, so we must hide it in what we print.
 */
export function redacted<T>(value: T, secrets: Iterable<string>): T {
  const longestFirst = [...secrets]
    .filter(({ length }) => length >= SHORTEST_SECRET)
    .sort((a, b) => b.length - a.length);
  const hide = (text: string): string =>
    longestFirst.reduce((rest, secret) => rest.replaceAll(secret, () => REDACTED), text);
  const walk = (part: unknown, isFreeText: boolean): unknown => {
    if (typeof part === 'string') return isFreeText ? hide(part) : part;
    if (Array.isArray(part)) return part.map((item) => walk(item, isFreeText));
    if (typeof part !== 'object' || part === null) return part;
    return Object.fromEntries(
      Object.entries(part).map(([key, item]) => [key, walk(item, isFreeText || FREE_TEXT.has(key))]),
    );
  };
  return longestFirst.length === 0 ? value : (walk(value, false) as T);
}
