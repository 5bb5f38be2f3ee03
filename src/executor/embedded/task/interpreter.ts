import { basename } from 'node:path';
import { DISCOVERED_PYTHONS } from '../../../host/agent/bootstrap.js';
import type { Python } from '../../../host/host.js';
import type { Follows } from '../../../model/follows.js';
import { toDict } from '../../../python/convert.js';
import { pyStr } from '../../../python/repr.js';
import type { Dict } from '../../../python/values.js';
import { HONOURED } from '../../../roles/settings/honoured.js';
import { isDiscovered, missedPython } from '../../../roles/settings/target-python.js';
import type { RunHost } from '../play/host.js';
import type { Access, Route } from './connection.js';
import { neverStarted } from './never-started.js';

const SCRIPT = 'src/host/agent/python/interpreters.py';
const DISCOVERY = /^(auto(_silent)?)?$/;
const LEGACY_DISCOVERY = /^auto_legacy(_silent)?$/;
export const DISCOVERED_FACT = 'discovered_interpreter_python';
/** What Ansible settles on when it finds none. */
const LAST_RESORT = '/usr/bin/python3';

type Examined = Python | { rc: number; stderr: string } | null;

/** By host, with the value of the fact that it was examined for. */
const discovered = new WeakMap<RunHost, { path: string; python: Python }>();

/** The interpreter that a variable or a setting names, unless that asks for discovery. */
export function namedInterpreter({ read, follows }: Route): string | undefined {
  const name = read.text(HONOURED.interpreter) ?? 'auto';
  return DISCOVERY.test(name) || (LEGACY_DISCOVERY.test(name) && !follows.has('no-legacy-discovery'))
    ? undefined
    : name;
}

/** The Python, or the result of any module that is given to it. */
function judge(name: string, examined: Examined, follows: Follows): Python | Dict {
  if (examined === null) {
    const msg = `The module interpreter '${name}' was not found.`;
    return toDict({ failed: true, module_stdout: '', module_stderr: `/bin/sh: 1: ${name}: not found\n`, msg, rc: 127 });
  }
  if ('rc' in examined) return neverStarted(examined);
  const least = missedPython(examined.version, follows);
  if (least === undefined) return examined;
  const version = examined.version.join('.');
  // One that can still read a module says so itself.
  if (version.startsWith('3.8.')) {
    return toDict({
      failed: true,
      msg: `Ansible requires Python ${least} or newer on the target. Current version: ${version}`,
    });
  }
  const needed = `Ansible's modules need ${least} or later`;
  return neverStarted({ rc: 1, stderr: `${name} is Python ${version}, and ${needed}.\n` });
}

async function findPython({ read, follows }: Route, { loggedIn }: Access): Promise<string> {
  const first = (names: string[]) => loggedIn.call<string | null>(SCRIPT, 'first_found', { names });
  const given = read.variable(HONOURED.interpreterFallback);
  if (given !== undefined) return (await first([given].flat().map(pyStr))) ?? LAST_RESORT;
  for (let names = DISCOVERED_PYTHONS; ; ) {
    const found = await first(names);
    if (found === null || isDiscovered(basename(found), follows)) return found ?? LAST_RESORT;
    names = names.filter((name) => name !== basename(found));
  }
}

/** Ansible looks once for each host, and keeps what it found as a fact. */
async function discover(route: Route, access: Access): Promise<Python | Dict> {
  const { host, follows } = route;
  const fact = host.facts.byShortName.get(DISCOVERED_FACT);
  const known = discovered.get(host);
  if (known && known.path === fact) return known.python;
  const path = typeof fact === 'string' ? fact : await findPython(route, access);
  const python = judge(path, await access.loggedIn.call<Examined>(SCRIPT, 'examine', { name: path }), follows);
  if (python instanceof Map) return python;
  discovered.set(host, { path, python });
  host.facts.add(new Map([[DISCOVERED_FACT, path]]));
  return python;
}

/** The Python that Ansible would run the task's module in, or the module's result if it cannot run there. */
export async function interpreterFor(route: Route, access: Access): Promise<Python | Dict> {
  const name = namedInterpreter(route);
  // It stands for the Python of Ansible itself, which the implied localhost uses.
  if (route.isLocal && name === 'python3') return access.host.python;
  if (name === undefined) return discover(route, access);
  return judge(name, await access.host.call<Examined>(SCRIPT, 'examine', { name }), route.follows);
}
