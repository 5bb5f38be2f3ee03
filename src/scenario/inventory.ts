import { didYouMean, InputError } from '../model/errors.js';
import type { ContainerExtras } from '../model/target.js';
import type { Cursor } from '../yaml/schema/cursor.js';
import type { Scenario, ScenarioHost } from './scenario.js';
import { readBoot, readImage } from './targets.js';
import { readUser } from './user.js';

export function defaultHosts(): ScenarioHost[] {
  return [{ name: 'instance', groups: [], vars: new Map() }];
}

function readContainer(at: Cursor): Pick<ScenarioHost, 'image' | 'init' | 'machine' | 'user' | 'extras'> {
  const [command, env, tmpfs, hostname] = [at.get('command'), at.get('env'), at.get('tmpfs'), at.get('hostname')];
  const extras: ContainerExtras = {
    ...(command.given && { command: command.texts() }),
    ...(env.given && { env: env.textsByKey() }),
    ...(tmpfs.given && { tmpfs: tmpfs.texts() }),
    ...(hostname.given && { hostname: hostname.text }),
  };
  return {
    ...(at.get('image').given && { image: readImage(at) }),
    ...readBoot(at),
    ...readUser(at),
    ...(Object.keys(extras).length > 0 && { extras }),
  };
}

export function readHosts(at: Cursor): ScenarioHost[] {
  const named = at.isMapping
    ? at.entries()
    : at.items().map((item): [string, Cursor] => [(item.isMapping ? item.get('name') : item).text, item]);
  const hosts: ScenarioHost[] = [];
  for (const [name, host] of named) {
    const location = host.keyLocation;
    if (!/^[A-Za-z0-9][\w.-]{0,62}$/.test(name))
      throw new InputError(`"${name}" cannot be a host's name.`, {
        location,
        fix: 'Use letters, digits, dots and hyphens.',
      });
    if (hosts.some((other) => other.name === name))
      throw new InputError(`The host "${name}" is listed twice.`, { location, fix: 'Give each host its own name.' });
    hosts.push({ name, groups: host.get('groups').texts(), vars: host.get('vars').dict, ...readContainer(host) });
  }
  return hosts.length > 0 ? hosts : defaultHosts();
}

export function readGroups(at: Cursor, hosts: ScenarioHost[]): Scenario['groups'] {
  const groups: Scenario['groups'] = new Map(
    at
      .entries()
      .map(([name, group]) => [name, { vars: group.get('vars').dict, children: group.get('children').texts() }]),
  );
  const known = new Set([...groups.keys(), ...hosts.flatMap((host) => host.groups), 'ungrouped']);
  for (const [name, group] of at.entries()) {
    for (const child of group.get('children').items()) {
      if (!known.has(child.text))
        throw child.error(`There is no group "${child.text}".`, didYouMean(child.text, known) ?? 'Put a host in it.');
      const below = new Set([child.text]);
      for (const member of below) for (const next of groups.get(member)?.children ?? []) below.add(next);
      if (below.has(name)) throw child.error(`The group "${name}" would be part of itself.`, 'Remove this child.');
    }
  }
  return groups;
}
