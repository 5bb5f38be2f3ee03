import { isUtf8 } from 'node:buffer';

/** Ansible's own limit for a diff. */
export const LARGEST_DIFFED_FILE = 104_448;

/** The bytes as text, unless they are binary. */
export function textOf(bytes: Buffer): string | undefined {
  return isUtf8(bytes) && !bytes.includes(0) ? bytes.toString() : undefined;
}
