import { createHash } from 'node:crypto';
import { accessSync, constants, existsSync, readFileSync, realpathSync, statSync } from 'node:fs';
import { homedir } from 'node:os';
import { delimiter, dirname, join } from 'node:path';
import { cachePath, writeFileAtomically } from '../../local/cache.js';
import { statOf } from '../../local/paths.js';
import type { AnsibleInstall } from '../executor.js';

/** Finding the package does not import it, which would take ten times as long. */
const FIND_PACKAGE = `
import importlib.util, sys
sys.path = [folder for folder in sys.path if folder]
print(sys.executable)
print(importlib.util.find_spec("ansible").submodule_search_locations[0])`;

const VERSION_FILES = ['.python-version', '.tool-versions', 'mise.toml', '.mise.toml', '.config/mise/config.toml'];

/** The command of the Python package sets ROLECALL_PATH to the programs of its own environment. */
const searchPath = (): string => [process.env.ROLECALL_PATH, process.env.PATH].join(delimiter);

export function programOnPath(name: string, path = searchPath()): string | undefined {
  return path
    .split(delimiter)
    .filter((folder) => folder !== '')
    .map((folder) => join(folder, name))
    .find(isProgram);
}

function isProgram(file: string): boolean {
  try {
    accessSync(file, constants.X_OK);
    return statSync(file).isFile();
  } catch {
    return false;
  }
}

/** The Ansible behind an `ansible-playbook`, or undefined when it does not work. */
export async function inspectAnsible(program: string): Promise<AnsibleInstall | undefined> {
  const real = realpathSync(program);
  const script = readFileSync(real, 'utf8').slice(0, 1000);
  const python = interpreterOf(script);
  const binDir = dirname(python === undefined ? program : real);
  const deciding = python === undefined ? wrapperSurroundings() : [python, process.env.PYTHONPATH];
  const stamp = digest([statSync(real).mtimeMs, deciding]);
  const note = cachePath('ansible', 'found', `${digest([real, python ?? process.cwd()])}.txt`);
  const [rememberedStamp, ...remembered] = existsSync(note) ? readFileSync(note, 'utf8').split('\n') : [];
  const known = rememberedStamp === stamp ? describe(remembered.join('\n'), binDir) : undefined;
  if (known) return known;

  const answer = python === undefined ? await askWrapper(program) : await output(python, ['-c', FIND_PACKAGE]);
  const install = describe(answer, binDir);
  // A cache that cannot be written only costs time.
  if (install) await writeFileAtomically(note, `${stamp}\n${answer}`).catch(() => {});
  return install;
}

const digest = (parts: unknown[]): string =>
  createHash('sha256').update(JSON.stringify(parts)).digest('hex').slice(0, 24);

/** What may lead a wrapper, such as a version manager's shim, to another Ansible: the environment and the managers' files. */
function wrapperSurroundings(): unknown {
  const { PYENV_ROOT = join(homedir(), '.pyenv') } = process.env;
  const folders = [process.cwd()];
  for (const folder of folders) if (dirname(folder) !== folder) folders.push(dirname(folder));
  const files = [
    ...[...folders, homedir()].flatMap((folder) => VERSION_FILES.map((name) => join(folder, name))),
    join(PYENV_ROOT, 'version'),
  ];
  const variables = Object.entries(process.env).filter(([name]) => !/^(_|OLDPWD|SHLVL)$/.test(name));
  return [variables.sort(), files.map((file) => statOf(file)?.mtimeMs)];
}

async function output(program: string, args: string[]): Promise<string> {
  const { execa } = await import('execa');
  return (await execa(program, args, { stdin: 'ignore', reject: false })).stdout ?? '';
}

function interpreterOf(script: string): string | undefined {
  // pip and uv start through the shell when the interpreter's path is long or has spaces.
  const throughShell = /^'''exec' (?:"([^"]+)"|'([^']+)'|(\/\S+)) "\$0"/m.exec(script);
  if (throughShell) return throughShell[1] ?? throughShell[2] ?? throughShell[3];
  return /^#!\s*(\/\S*\/(?:python|pypy|platform-python)[^\s/]*)/.exec(script)?.[1];
}

async function askWrapper(program: string): Promise<string> {
  const stdout = await output(program, ['--version']);
  const python = /python version = .*\((\/[^()]+)\)$/m.exec(stdout)?.[1];
  const packageDir = /python module location = (.+)$/m.exec(stdout)?.[1];
  return `${python ?? ''}\n${packageDir ?? ''}`;
}

/** The version is read each time, so that an upgrade in place is seen. */
function describe(answer: string, binDir: string): AnsibleInstall | undefined {
  const [python, packageDir] = answer.split('\n');
  if (!python || !packageDir || !existsSync(python) || !existsSync(join(packageDir, 'release.py'))) return undefined;
  const version = /^__version__ = ['"](.+)['"]/m.exec(readFileSync(join(packageDir, 'release.py'), 'utf8'))?.[1];
  return version === undefined ? undefined : { version, python, binDir, packageDir };
}
