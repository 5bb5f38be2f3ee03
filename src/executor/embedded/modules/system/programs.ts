import { type CommandOptions, type CommandResult, type Host, HostError } from '../../../../host/host.js';
import { quoteShellWord } from '../../../../python/shell-words.js';
import { ModuleFailure } from '../define.js';

/** For programs whose output is read, and so must be in English. */
export const ENGLISH = { LANG: 'C.UTF-8', LC_ALL: 'C.UTF-8', LC_MESSAGES: 'C.UTF-8', LANGUAGE: 'C.UTF-8' };

export const shellLine = (argv: readonly string[]): string => argv.map((word) => quoteShellWord(word)).join(' ');

/** A program's path. Without one the task fails. */
export async function requireProgram(host: Host, name: string): Promise<string> {
  const path = await host.which(name);
  if (path !== undefined) return path;
  const folders = new Set([...(await host.expandPath('$PATH')).split(':'), '/sbin', '/usr/sbin', '/usr/local/sbin']);
  throw new ModuleFailure(`Failed to find required executable "${name}" in paths: ${[...folders].join(':')}`);
}

/** Runs a program. One that cannot be started fails the task. */
export async function runProgram(
  host: Host,
  argv: readonly string[],
  options?: CommandOptions,
): Promise<CommandResult> {
  try {
    return await host.run(argv, options);
  } catch (error) {
    if (!(error instanceof HostError)) throw error;
    throw new ModuleFailure('Error executing command.', {
      rc: error.errno,
      stdout: '',
      stderr: '',
      cmd: shellLine(argv),
    });
  }
}
