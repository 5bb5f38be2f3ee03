import type { Follows } from '../../model/follows.js';

/** The least Python that the version's modules need, if a target's Python is older. */
export function missedPython([major = 0, minor = 0]: readonly number[], follows: Follows): string | undefined {
  if (major > 3 || (major === 3 && minor > 8)) return undefined;
  if (follows.has('no-python-3.8')) return '3.9';
  return major === 3 && minor === 8 ? undefined : '3.8';
}

/** Whether the version looks for a Python of this name, which some version does. */
export function isDiscovered(name: string, follows: Follows): boolean {
  if (name === 'python3.15') return follows.has('discovers-python-3.15');
  if (name === 'python3.14') return follows.has('discovers-python-3.14');
  return name !== 'python3.8' || !follows.has('no-python-3.8');
}
