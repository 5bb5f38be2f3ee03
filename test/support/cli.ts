import { execa, type Options } from 'execa';
import { packageFile } from '../../src/local/package-files.js';

/** The built command. ROLECALL_TEST_CLI names another build than dist/. */
export const CLI = process.env.ROLECALL_TEST_CLI ?? packageFile('dist', 'cli.js');

/** Runs `rolecall` in a folder as a user's shell would, outside any CI. It never rejects. */
export function rolecall(cwd: string, args: string[], options: Pick<Options, 'env' | 'input'> = {}) {
  const env = { GITHUB_ACTIONS: '', FORCE_COLOR: '', NO_COLOR: '', ...options.env };
  return execa(process.execPath, [CLI, ...args], { cwd, reject: false, all: true, ...options, env });
}

/** Resolves when the output so far matches. */
export function printed(process: ReturnType<typeof rolecall>, pattern: RegExp): Promise<string> {
  return new Promise((resolve, reject) => {
    let text = '';
    process.all.on('data', (piece) => {
      text += piece;
      if (pattern.test(text)) resolve(text);
    });
    process.then(() => reject(new Error(`It ended without printing ${pattern}:\n${text}`)));
  });
}
