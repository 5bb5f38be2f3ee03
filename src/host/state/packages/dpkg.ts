import { type Host, HostError } from '../../host.js';
import { rememberedWhile } from './remembered.js';

export interface DpkgEntry {
  name: string;
  version: string;
  arch: string;
  /** Unpacked and configured. */
  installed: boolean;
}

async function readParagraphs(host: Host, path: string): Promise<string[]> {
  try {
    return (await host.read(path)).toString('latin1').split('\n\n');
  } catch (error) {
    if (error instanceof HostError && error.code === 'ENOENT') return [];
    throw error;
  }
}

const field = (paragraph: string, pattern: RegExp): string => pattern.exec(paragraph)?.[1] ?? '';

/** Every package that dpkg knows, those with only their configuration left included. */
export function readDpkgStatus(host: Host): Promise<DpkgEntry[]> {
  const path = '/var/lib/dpkg/status';
  return rememberedWhile(host, [path], async () =>
    (await readParagraphs(host, path))
      .map((paragraph) => ({
        name: field(paragraph, /^Package: (.*)/m),
        version: field(paragraph, /^Version: (.*)/m),
        arch: field(paragraph, /^Architecture: (.*)/m),
        installed: /^Status: \w+ ok (installed|triggers-\w+)$/m.test(paragraph),
      }))
      .filter(({ name }) => name !== ''),
  );
}

/** The packages that apt installed only because another needed them. */
export function readAutomaticPackages(host: Host): Promise<Set<string>> {
  const path = '/var/lib/apt/extended_states';
  return rememberedWhile(host, [path], async () => {
    const automatic = (await readParagraphs(host, path)).filter((paragraph) => /^Auto-Installed: 1/m.test(paragraph));
    return new Set(automatic.map((paragraph) => field(paragraph, /^Package: (.*)/m)));
  });
}
