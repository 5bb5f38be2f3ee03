import { DISCOVERED_PYTHONS } from '../../../host/agent/bootstrap.js';
import type { Python } from '../../../host/host.js';
import { toDict } from '../../../python/convert.js';
import { pyStr } from '../../../python/repr.js';
import type { Dict } from '../../../python/values.js';
import { HONOURED } from '../../../roles/settings/honoured.js';
import { LEAST_TARGET_PYTHON } from '../../../roles/settings/target-python.js';
import type { RunHost } from '../play/host.js';
import type { Access, Route } from './connection.js';
import { neverStarted } from './never-started.js';

const SCRIPT = 'src/host/agent/python/interpreters.py';
const DISCOVERY = /^(auto(_legacy)?(_silent)?)?$/;
const DISCOVERED_FACT = 'discovered_interpreter_python';
/** What Ansible settles on when it finds none. */
const LAST_RESORT = '/usr/bin/python3';

type Examined = Python | { rc: number; stderr: string } | null;

/** By host, with the value of the fact that it was examined for. */
const discovered = new WeakMap<RunHost, { path: string; python: Python }>();

/** The interpreter that a variable or a setting names, unless that asks for discovery. */
export function namedInterpreter({ read }: Route): string | undefined {
  const name = read.text(HONOURED.interpreter) ?? 'auto';
  return DISCOVERY.test(name) ? undefined : name;
}

function isTooOld({ version: [major, minor] }: Python): boolean {
  const [leastMajor, leastMinor] = LEAST_TARGET_PYTHON;
  return major < leastMajor || (major === leastMajor && minor < leastMinor);
}

/** The Python, or the result of any module that is given to it. */
function judge(name: string, examined: Examined): Python | Dict {
  if (examined === null) {
    const msg = `The module interpreter '${name}' was not found.`;
    return toDict({ failed: true, module_stdout: '', module_stderr: `/bin/sh: 1: ${name}: not found\n`, msg, rc: 127 });
  }
  if ('rc' in examined) return neverStarted(examined);
  if (!isTooOld(examined)) return examined;
  const needed = `Ansible's modules need ${LEAST_TARGET_PYTHON.join('.')} or later`;
  return neverStarted({ rc: 1, stderr: `${name} is Python ${examined.version.join('.')}, and ${needed}.\n` });
}

/** Ansible looks once for each host, and keeps what it found as a fact. */
async function discover({ host, read }: Route, { loggedIn }: Access): Promise<Python | Dict> {
  const fact = host.facts.byShortName.get(DISCOVERED_FACT);
  const known = discovered.get(host);
  if (known && known.path === fact) return known.python;
  const names = [read.variable(HONOURED.interpreterFallback) ?? DISCOVERED_PYTHONS].flat().map(pyStr);
  const path =
    typeof fact === 'string'
      ? fact
      : ((await loggedIn.call<string | null>(SCRIPT, 'first_found', { names })) ?? LAST_RESORT);
  const python = judge(path, await loggedIn.call<Examined>(SCRIPT, 'examine', { name: path }));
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
  return judge(name, await access.host.call<Examined>(SCRIPT, 'examine', { name }));
}
