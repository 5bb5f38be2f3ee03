import type { NotApplied } from '../../../model/results.js';
import type { Host } from '../../host.js';

/** The supervisor adds a line for each write that it only pretends, and one at each boot. See notes.py. */
const LOG = '/dev/.rolecall/pretended';

export interface Pretended {
  notApplied: NotApplied[];
  /** Writes that the kernel would have refused, but that a private copy cannot. */
  refused: { name: string; value: string }[];
}

export async function noteBootEnded(host: Host): Promise<void> {
  await host.run(['/bin/sh', '-c', `echo booted >>${LOG}`]);
}

/** What the image's own boot does is not the role's, at the first boot or at a later one. */
function linesOfRole(log: string): string[][] {
  const [first = '', ...later] = log.split(/^boot\t.*\n/m).slice(1);
  const [ofImage = ''] = first.split(/^booted\n/m);
  const usual = new Set(ofImage.split('\n'));
  return [first, ...later]
    .flatMap((boot) => {
      const [booting = '', running = ''] = boot.split(/^booted\n/m);
      return [...booting.split('\n').filter((line) => !usual.has(line)), ...running.split('\n')];
    })
    .map((line) => line.split('\t'));
}

export async function readPretended(host: Host): Promise<Pretended> {
  const lines = linesOfRole(String(await host.read(LOG)));
  const lastOf = (wanted: string): [string, string][] => [
    ...new Map(lines.flatMap(([kind, name = '', value = '']) => (kind === wanted ? [[name, value] as const] : []))),
  ];
  const refused = lastOf('refused').map(([name, value]) => ({ name, value }));
  const sysctls = lastOf('sysctl').filter(([name]) => !refused.some((each) => each.name === name));
  return {
    notApplied: [
      ...sysctls.map(([name, value]): NotApplied => ({ kind: 'sysctl', name, value })),
      ...lastOf('clock').map(([name]): NotApplied => ({ kind: 'clock', name })),
    ],
    refused,
  };
}
