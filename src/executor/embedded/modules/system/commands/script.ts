import { readFileSync } from 'node:fs';
import { basename } from 'node:path';
import { UnsupportedError } from '../../../../../model/errors.js';
import { splitShellWords } from '../../../../../python/shell-words.js';
import { isVault } from '../../../../../yaml/vault.js';
import { ActionFailure, ActionSkip, defineModule } from '../../define.js';
import { lookAt } from '../../files/path-info.js';
import { withStagingFolder } from '../../files/place.js';
import { runProgram } from '../programs.js';
import { bareResult } from './raw.js';

export const script = defineModule({
  args: {
    _raw_params: { type: 'str' },
    cmd: { type: 'str' },
    creates: { type: 'str' },
    removes: { type: 'str' },
    chdir: { type: 'str' },
    executable: { type: 'str' },
  },
  freeForm: true,
  requiredOneOf: [['_raw_params', 'cmd']],
  mutuallyExclusive: [['_raw_params', 'cmd']],
  async run({ args, host, checkMode, controller }) {
    const exists = async (path: string) => lookAt(host, await host.expandPath(path), { follow: true });
    if (args.creates && (await exists(args.creates))) {
      throw new ActionSkip(`${args.creates} exists, matching creates option`);
    }
    if (args.removes && !(await exists(args.removes))) {
      throw new ActionSkip(`${args.removes} does not exist, matching removes option`);
    }
    if (args.chdir && !args.chdir.startsWith('/')) {
      throw new ActionFailure(`chdir ${args.chdir} must be an absolute path for a Unix-aware remote node`);
    }
    const line = (args._raw_params ?? args.cmd ?? '').trim();
    const [name = ''] = splitShellWords(line);
    const source = controller.findFile('files', name);
    if (checkMode) {
      if (args.creates || args.removes) return { changed: true };
      throw new ActionSkip('Check mode is not supported for this task.');
    }
    const content = readFileSync(source);
    if (isVault(content.toString('latin1', 0, 64))) {
      throw new UnsupportedError(`The script ${name} is encrypted`, { fix: 'Run it with --engine ansible.' });
    }
    return withStagingFolder(host, async (folder) => {
      const staged = `${folder}/${basename(source)}`;
      await host.write(staged, content, { mode: 0o700 });
      // What follows the script's name is shell text, as `executable` is. Our own paths are arguments.
      const rest = line.replace(/^(?:"[^"]*"|'[^']*'|\\.|\S)+/, '');
      const shellText = `${args.chdir ? 'cd "$2" && ' : ''}${args.executable ?? ''} "$1"${rest}`;
      return bareResult(await runProgram(host, ['/bin/sh', '-c', shellText, '/bin/sh', staged, args.chdir ?? '']));
    });
  },
});
