import type { Host } from '../../../../../host/host.js';

/** Where Ansible looks for a package manager's bindings when its own Python lacks them. */
export const SYSTEM_PYTHONS = ['/usr/libexec/platform-python', '/usr/bin/python3', '/usr/bin/python'];

const LOCATE = 'import importlib.util, sys; print(importlib.util.find_spec(sys.argv[1]).origin or "")';

/** The first Python on the target that has a library. The answer is kept for as long as the library's file is there. */
export async function pythonWith(host: Host, library: string): Promise<string | undefined> {
  const key = `python with ${library}`;
  const known = host.memory.get(key) as { python: string; file: string } | undefined;
  if (known && (await host.stat(known.file))) return known.python;
  for (const python of new Set([host.python.executable, ...SYSTEM_PYTHONS])) {
    if (!(await host.stat(python, { follow: true }))) continue;
    const file = (await host.run([python, '-I', '-c', LOCATE, library])).stdout.trim();
    if (!file.startsWith('/')) continue;
    host.memory.set(key, { python, file });
    return python;
  }
  return undefined;
}
