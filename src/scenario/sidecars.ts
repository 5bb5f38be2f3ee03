import { resolve } from 'node:path';
import { isDirectory } from '../local/paths.js';
import type { Sidecar } from '../model/target.js';
import type { Cursor } from '../yaml/schema/cursor.js';
import { milliseconds } from '../yaml/schema/parts.js';
import { existingPath } from './existing-path.js';
import type { Scenario } from './scenario.js';
import { readImage } from './targets.js';

function readWait(at: Cursor): Sidecar['wait'] {
  const [log, command] = [at.get('log'), at.get('command')];
  return {
    ...(log.given && { log: log.text }),
    ...(command.given && { command: command.text }),
    ...(at.get('healthy').raw === true && { healthy: true }),
    timeoutMs: milliseconds(at.get('timeout').optionalText ?? '60s'),
  };
}

function readFile([target, at]: [string, Cursor], dir: string): Sidecar['files'][number] {
  if (!target.startsWith('/'))
    throw at.error(`"${target}" is no absolute path.`, 'Write it as /PATH/IN/THE/SIDECAR: FILE.');
  return { source: existingPath(at, dir, isDirectory(resolve(dir, at.text)) ? 'folder' : 'file', 'file'), target };
}

export function readSidecars(section: Cursor, { dir, hosts, network }: Scenario): Sidecar[] {
  return section.entries().map(([name, at]) => {
    if (!/^[A-Za-z0-9][\w.-]{0,62}$/.test(name))
      throw at.error(`"${name}" cannot be a sidecar's name.`, 'Use letters, digits, dots and hyphens.');
    if (hosts.some((host) => host.name === name)) throw at.error(`"${name}" is a host's name too.`, 'Rename one.');
    if (network === 'host') throw at.error("A sidecar cannot share the engine's own network.", 'Use bridge or none.');
    return {
      name,
      image: readImage(at).image,
      env: at.get('env').textsByKey(),
      ...(at.get('command').given && { command: at.get('command').texts() }),
      files: at
        .get('files')
        .entries()
        .map((entry) => readFile(entry, dir)),
      wait: readWait(at.get('wait')),
      ...(at.get('stateless').raw === true && { stateless: true }),
    };
  });
}
