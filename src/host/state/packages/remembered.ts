import { type Host, HostError } from '../../host.js';

async function stampOf(host: Host, path: string): Promise<string> {
  try {
    const stat = await host.stat(path, { follow: true });
    return stat && stat.size > 0 ? `${stat.inode}:${stat.size}:${stat.mtime}` : '';
  } catch (error) {
    if (error instanceof HostError) return '';
    throw error;
  }
}

/** Keeps what `read` gives until one of `files` changes. When none of them exists, nothing is kept. */
export async function rememberedWhile<T>(host: Host, files: readonly string[], read: () => Promise<T>): Promise<T> {
  const stamps = await Promise.all(files.map((path) => stampOf(host, path)));
  const stamp = stamps.join();
  const key = `packages:${files.join()}`;
  const kept = host.memory.get(key) as { stamp: string; value: T } | undefined;
  if (kept?.stamp === stamp) return kept.value;
  const value = await read();
  if (stamps.some(Boolean)) host.memory.set(key, { stamp, value });
  return value;
}
