import { createHash } from 'node:crypto';
import { accessSync, constants, existsSync, readFileSync, realpathSync, statSync } from 'node:fs';
import { delimiter, dirname, join } from 'node:path';
import { cachePath, writeFileAtomically } from '../../local/cache.js';
import type { AnsibleInstall } from '../executor.js';

/** Finding the package does not import it, which would take ten times as long. */
const FIND_PACKAGE = `
import importlib.util, sys
sys.path = [folder for folder in sys.path if folder]
print(sys.executable)
print(importlib.util.find_spec("ansible").submodule_search_locations[0])`;

export function programOnPath(name: string, path = process.env.PATH ?? ''): string | undefined {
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
  // A wrapper, such as a version manager's shim, may lead elsewhere each time, so its answer is not kept.
  if (python === undefined) return askWrapper(program);

  const key = createHash('sha256').update(
    JSON.stringify([real, statSync(real).mtimeMs, python, process.env.PYTHONPATH]),
  );
  const note = cachePath('ansible', 'found', `${key.digest('hex').slice(0, 24)}.txt`);
  const remembered = existsSync(note) ? describe(readFileSync(note, 'utf8'), dirname(real)) : undefined;
  if (remembered) return remembered;

  const { execa } = await import('execa');
  const { stdout } = await execa(python, ['-c', FIND_PACKAGE], { stdin: 'ignore', reject: false });
  const install = describe(stdout ?? '', dirname(real));
  // A cache that cannot be written only costs time.
  if (install) await writeFileAtomically(note, stdout).catch(() => {});
  return install;
}

function interpreterOf(script: string): string | undefined {
  // pip and uv start through the shell when the interpreter's path is long or has spaces.
  const throughShell = /^'''exec' (?:"([^"]+)"|'([^']+)'|(\/\S+)) "\$0"/m.exec(script);
  if (throughShell) return throughShell[1] ?? throughShell[2] ?? throughShell[3];
  return /^#!\s*(\/\S*\/(?:python|pypy|platform-python)[^\s/]*)/.exec(script)?.[1];
}

async function askWrapper(program: string): Promise<AnsibleInstall | undefined> {
  const { execa } = await import('execa');
  const { stdout = '' } = await execa(program, ['--version'], { stdin: 'ignore', reject: false });
  const python = /python version = .*\((\/[^()]+)\)$/m.exec(stdout)?.[1];
  const packageDir = /python module location = (.+)$/m.exec(stdout)?.[1];
  return describe(`${python ?? ''}\n${packageDir ?? ''}`, dirname(program));
}

/** The version is read each time, so that an upgrade in place is seen. */
function describe(answer: string, binDir: string): AnsibleInstall | undefined {
  const [python, packageDir] = answer.split('\n');
  if (!python || !packageDir || !existsSync(python) || !existsSync(join(packageDir, 'release.py'))) return undefined;
  const version = /^__version__ = ['"](.+)['"]/m.exec(readFileSync(join(packageDir, 'release.py'), 'utf8'))?.[1];
  return version === undefined ? undefined : { version, python, binDir, packageDir };
}
