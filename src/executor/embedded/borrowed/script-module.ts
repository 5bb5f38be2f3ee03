import { posix } from 'node:path';
import type { Host } from '../../../host/host.js';
import { dumpJson } from '../../../python/json/index.js';
import { pyStr } from '../../../python/repr.js';
import { quoteShellWord } from '../../../python/shell-words.js';
import type { Dict } from '../../../python/values.js';
import type { ModuleOutput } from './module-output.js';

/** A module that is a program of its own. Its style says how it takes its arguments. */
export interface ScriptBundle {
  style: 'key-value' | 'json-file' | 'json-inline' | 'binary';
  /** In base64. */
  content: string;
  /** The words of its `#!` line. */
  shebang: string[];
}

const INLINE_ARGUMENTS = '<<INCLUDE_ANSIBLE_MODULE_JSON_ARGS>>';

/** `interpreter` is the command that takes the program's path; a binary has none. */
export async function runScript(
  host: Host,
  bundle: ScriptBundle,
  args: Dict,
  interpreter: string[],
): Promise<ModuleOutput> {
  const folder = await host.system<string>('tempfile.mkdtemp', [], { prefix: 'rolecall-tmp-' });
  try {
    const [program, argumentsFile] = [posix.join(folder, 'module'), posix.join(folder, 'args')];
    const content = Buffer.from(bundle.content, 'base64');
    const argv = [...interpreter, program];
    if (bundle.style === 'json-inline') {
      await host.write(
        program,
        content.toString().replaceAll(INLINE_ARGUMENTS, () => dumpJson(args)),
        { mode: 0o700 },
      );
    } else {
      await host.write(program, content, { mode: 0o700 });
      await host.write(argumentsFile, bundle.style === 'key-value' ? keyValueText(args) : dumpJson(args), {
        mode: 0o600,
      });
      argv.push(argumentsFile);
    }
    // Through a shell, a missing interpreter is the module's failure, with 127, as under Ansible.
    return await host.run(['/bin/sh', '-c', '"$@"', '/bin/sh', ...argv]);
  } finally {
    await host.system('shutil.rmtree', [folder, true]);
  }
}

function keyValueText(args: Dict): string {
  return Array.from(args, ([name, value]) => `${pyStr(name)}=${quoteShellWord(pyStr(value))} `).join('');
}
