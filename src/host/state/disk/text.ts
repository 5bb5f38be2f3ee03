import { isUtf8 } from 'node:buffer';
import { type Host, HostError } from '../../host.js';

/** Ansible's own limit for a diff. */
export const LARGEST_DIFFED_FILE = 104_448;

/** The bytes as text, unless they are binary. */
function textOf(bytes: Buffer): string | undefined {
  return isUtf8(bytes) && !bytes.includes(0) ? bytes.toString() : undefined;
}

/** A file's text for a diff: empty when there is no file, null when it is not a small text file. */
export async function peek(host: Host, path: string): Promise<string | null> {
  try {
    const expanded = /[~$]/.test(path) ? await host.expandPath(path) : path;
    const found = await host.stat(expanded, { follow: true });
    if (found === undefined) return '';
    if (found.type !== 'file' || found.size > LARGEST_DIFFED_FILE || /^\/(proc|sys)\//.test(expanded)) return null;
    return textOf(await host.read(expanded)) ?? null;
  } catch (error) {
    if (error instanceof HostError) return null;
    throw error;
  }
}
