import type { Cursor } from '../yaml/schema/cursor.js';

/** The `user` of a scenario, a target or a host. */
export function readUser(owner: Cursor): { user?: string } {
  const at = owner.get('user');
  if (!at.given) return {};
  if (/^[A-Za-z_][\w.-]{0,31}$/.test(at.text)) return { user: at.text };
  throw at.error(
    `"${at.text}" cannot be an account's name.`,
    'Use up to 32 letters, digits, dots, hyphens and underscores, and begin with a letter. It is not templated.',
  );
}
