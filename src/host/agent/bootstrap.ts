import { readFileSync } from 'node:fs';
import { packageFile } from '../../local/package-files.js';

/** Printed when Python is ready for the agent's source. A login shell may print other things first. */
export const READY_MARK = '\0rolecall\0';
export const NO_PYTHON_MARK = 'rolecall: no Python';

/** Ansible's order of discovery. Each version looks for only some of them. */
export const DISCOVERED_PYTHONS = [
  ...['3.15', '3.14', '3.13', '3.12', '3.11', '3.10', '3.9', '3.8'].map((version) => `python${version}`),
  '/usr/bin/python3',
  'python3',
];
/** The agent also runs in one that only older versions of Ansible try. */
const PYTHONS = [...DISCOVERED_PYTHONS, '/usr/libexec/platform-python'];

const sources = new Map<string, string>();

export function scriptSource(script: string): string {
  const source = sources.get(script) ?? readFileSync(script.startsWith('/') ? script : packageFile(script), 'utf8');
  sources.set(script, source);
  return source;
}

export function agentSource(): Buffer {
  return Buffer.from(scriptSource('src/host/agent/python/agent.py'));
}

/**
 * Python's arguments for reading the agent from stdin and running it. One line, since `sudo -i` mangles line breaks.
 * Python 3.6 starts anew in a UTF-8 locale, as later versions do by themselves, or it could not name accented files.
 */
export function agentArguments(stopSignal = 0): string[] {
  const statements = [
    'import os,sys',
    `sys.version_info<(3,6) and sys.exit("${NO_PYTHON_MARK}")`,
    'sys.path[:]=filter(None,sys.path)',
    'sys.version_info<(3,7) and sys.getfilesystemencoding()=="ascii" and "LC_CTYPE" not in os.environ' +
      ' and os.execve(sys.executable,open("/proc/self/cmdline").read().split(chr(0))[:-1],dict(os.environ,LC_CTYPE="C.UTF-8"))',
    'os.write(1,bytes(1)+b"rolecall"+bytes(1))',
    'm=sys.modules["agent"]=type(sys)("agent")',
    `exec(compile(sys.stdin.buffer.read(${agentSource().length}),"<agent>","exec"),vars(m))`,
    `m.main(${stopSignal})`,
  ];
  return ['-B', '-c', statements.join(';')];
}

/** A command that finds the target's Python and gives it these arguments. */
export function inTargetPython(args: string[]): string[] {
  const search = `for name in ${PYTHONS.join(' ')}; do command -v $name >/dev/null && exec $name "$@"; done`;
  return ['/bin/sh', '-c', `${search}; echo ${NO_PYTHON_MARK} >&2; exit 127`, 'sh', ...args];
}
