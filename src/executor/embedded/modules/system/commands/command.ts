import type { Host } from '../../../../../host/host.js';
import { UnsupportedError } from '../../../../../model/errors.js';
import { splitShellWords } from '../../../../../python/shell-words.js';
import { decodeKeepingBytes } from '../../../../../python/stray-bytes.js';
import { probe } from '../../../facts/survey.js';
import type { ArgumentSpec, ArgumentsOf } from '../../arguments.js';
import { ActionFailure, defineModule, type ModuleContext, ModuleFailure, type ModuleResult } from '../../define.js';
import { lookAt } from '../../files/path-info.js';
import { failOnStrayBytes } from '../../strict-text.js';
import { runProgram, shellLine } from '../programs.js';

const ARGUMENTS = {
  _raw_params: { type: 'str' },
  cmd: { type: 'str' },
  argv: { type: 'list[str]' },
  chdir: { type: 'path' },
  executable: { type: 'str' },
  creates: { type: 'path' },
  removes: { type: 'path' },
  stdin: { type: 'str' },
  stdin_add_newline: { type: 'bool', default: true },
  strip_empty_ends: { type: 'bool', default: true },
  expand_argument_vars: { type: 'bool', default: true },
} as const satisfies ArgumentSpec;

type Args = ArgumentsOf<typeof ARGUMENTS>;

async function matchesAnything(host: Host, pattern: string, folder: string | undefined): Promise<boolean> {
  const base = folder && !pattern.startsWith('/') ? `${folder.replace(/[*?[]/g, '[$&]')}/` : '';
  return (await host.system<string[]>('glob.glob', [base + pattern])).length > 0;
}

/** Why `creates` or `removes` makes the command needless, if one does. */
async function reasonToSkip(host: Host, { creates, removes, chdir }: Args) {
  if (creates && (await matchesAnything(host, creates, chdir))) return { path: creates, state: 'exists' };
  if (removes && !(await matchesAnything(host, removes, chdir))) return { path: removes, state: 'does not exist' };
  return undefined;
}

async function canEnter(host: Host, folder: string): Promise<boolean> {
  return (await lookAt(host, `${folder}/.`))?.type === 'directory';
}

const microseconds = () => Math.round((performance.timeOrigin + performance.now()) * 1000);

/** How far the target's clock is ahead of UTC, in microseconds. Asking costs a request, and few roles care. */
async function zoneOffset({ host, mayRead }: ModuleContext<Args>): Promise<number> {
  if (!mayRead('start') && !mayRead('end')) return 0;
  const { zone } = await probe<{ zone: string }>(host, 'clock', { local_formats: { zone: '%z' }, utc_formats: {} });
  return (Number(zone.slice(0, 3)) * 60 + Number(zone.charAt(0) + zone.slice(3, 5))) * 60e6;
}

function timing(start: number, end: number): ModuleResult {
  const format = (time: number) =>
    `${new Date(time / 1000).toISOString().slice(0, 19).replace('T', ' ')}.${String(time % 1e6).padStart(6, '0')}`;
  return {
    start: format(start),
    end: format(end),
    delta: format(end - start)
      .slice(11)
      .replace(/^0/, ''),
  };
}

function withoutFinalNewlines(text: string): string {
  let end = text.length;
  while (text[end - 1] === '\n' || text[end - 1] === '\r') end--;
  return text.slice(0, end);
}

function splitCommand(line: string): string[] {
  try {
    return splitShellWords(line);
  } catch (error) {
    throw new ModuleFailure(`Task failed: Module failed: ${(error as Error).message}`);
  }
}

async function argvOf(host: Host, cmd: string | string[], args: Args, usesShell: boolean): Promise<string[]> {
  if (usesShell || typeof cmd === 'string') {
    return [args.executable || '/bin/sh', '-c', typeof cmd === 'string' ? cmd : shellLine(cmd)];
  }
  if (!args.expand_argument_vars) return cmd;
  return Promise.all(cmd.map((word) => (/^~|\$/.test(word) ? host.expandPath(word) : word)));
}

async function runCommand(context: ModuleContext<Args>, usesShell: boolean): Promise<ModuleResult> {
  const { args, host, checkMode } = context;
  const idle = { changed: false, stdout: '', stderr: '', rc: null, cmd: null, start: null, end: null, delta: null };
  if (usesShell && context.given.has('expand_argument_vars')) {
    throw new ActionFailure('Unsupported parameters for (shell) module: expand_argument_vars');
  }
  if (args.executable && !usesShell) {
    context.warn(
      `As of Ansible 2.4, the parameter 'executable' is no longer supported with the 'command' module. Not using '${args.executable}'.`,
    );
  }
  if (args.executable === '') throw new UnsupportedError('The executable is empty');
  const line = args._raw_params ?? args.cmd ?? '';
  const cmd = args.argv ?? (usesShell ? line : splitCommand(line));
  if (cmd.length === 0) {
    throw new ModuleFailure("Argument 'args' to run_command must be list or string", { rc: 257, cmd: null });
  }
  if (args.chdir && !(await canEnter(host, args.chdir))) {
    throw new ModuleFailure('Unable to change directory before execution.', { ...idle, cmd });
  }

  const skip = await reasonToSkip(host, args);
  if (skip) {
    const msg = `${checkMode ? 'Would' : 'Did'} not run command since '${skip.path}' ${skip.state}`;
    return { ...idle, rc: 0, cmd, stdout: `skipped, since ${skip.path} ${skip.state}`, msg };
  }
  if (checkMode) {
    const predicted = args.creates === undefined && args.removes === undefined ? { skipped: true } : { changed: true };
    return { ...idle, rc: 0, cmd, msg: 'Command would have run if not in check mode', ...predicted };
  }

  const argv = await argvOf(host, cmd, args, usesShell);
  const stdin = args.stdin && args.stdin_add_newline ? `${args.stdin}\n` : args.stdin;
  const offset = await zoneOffset(context);
  const start = microseconds() + offset;
  const { rc, stdout, stderr, stdoutBytes } = await runProgram(host, argv, { cwd: args.chdir || undefined, stdin });
  // A byte that is not UTF-8 has become U+FFFD by now. Only for stdout is it known which one it was.
  if (stdout.includes('\ufffd')) failOnStrayBytes(decodeKeepingBytes(stdoutBytes));
  failOnStrayBytes(stderr.replaceAll('\ufffd', '\udcff'));
  const trim = args.strip_empty_ends ? withoutFinalNewlines : String;
  const result = {
    changed: true,
    stdout: trim(stdout),
    stderr: trim(stderr),
    rc,
    cmd,
    ...timing(start, microseconds() + offset),
  };
  if (rc !== 0) throw new ModuleFailure('non-zero return code', result);
  return { ...result, msg: '' };
}

function defineCommand(usesShell: boolean) {
  const sources = ['_raw_params', 'cmd', 'argv'];
  return defineModule({
    args: ARGUMENTS,
    freeForm: true,
    requiredOneOf: [sources],
    mutuallyExclusive: [sources],
    differences: [
      {
        what: 'The character U+FFFD on stderr fails the task.',
        why: 'It is stricter: Ansible fails only for the bytes that are not UTF-8, which that character stands for.',
      },
      {
        what: '`start` and `end` are in UTC unless the result is registered and your files name one of them.',
        why: "Where a role reads them, they are in the target's time zone.",
      },
    ],
    run: (context) => runCommand(context, usesShell),
  });
}

export const command = defineCommand(false);
export const shell = defineCommand(true);
