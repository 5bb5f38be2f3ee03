import type { Host } from '../../../../host/host.js';
import { SCRIPTS } from './scripts.js';

/** The target's Python knows every encoding that a role can name. Rejects with its error. */
export async function transcode(host: Host, content: Buffer, source: string, target: string): Promise<Buffer> {
  if ([source, target].every((name) => /^utf[-_]?8$/i.test(name))) return content;
  return host.call<Buffer>(SCRIPTS.examine, 'transcode', { content, source, target });
}
