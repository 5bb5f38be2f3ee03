import { setTimeout as sleep } from 'node:timers/promises';
import { UnsupportedError } from '../../../../../model/errors.js';
import type { ArgumentSpec, ArgumentsOf } from '../../arguments.js';
import { defineModule, type ModuleContext, ModuleFailure, type ModuleResult } from '../../define.js';
import { withPathInfo } from '../../files/path-info.js';

const SCRIPT = 'src/executor/embedded/modules/system/waiting/look.py';

const ARGUMENTS = {
  host: { type: 'str', default: '127.0.0.1' },
  port: { type: 'int' },
  path: { type: 'path' },
  search_regex: { type: 'str' },
  state: { type: 'str', default: 'started', choices: ['absent', 'drained', 'present', 'started', 'stopped'] },
  timeout: { type: 'int', default: 300 },
  connect_timeout: { type: 'int', default: 5 },
  delay: { type: 'int', default: 0 },
  sleep: { type: 'int', default: 1 },
  msg: { type: 'str' },
} as const satisfies ArgumentSpec;

type Args = ArgumentsOf<typeof ARGUMENTS>;
type Match = { groups: (string | null)[]; named: Record<string, string | null> };

const NO_GROUPS: Match = { groups: [], named: {} };

const awaitsAbsence = ({ state }: Args) => state === 'absent' || state === 'stopped';

async function checkArguments({ args, host }: ModuleContext<Args>): Promise<void> {
  const refuse = (message: string) => new ModuleFailure(message, { elapsed: 0 });
  const fault =
    args.search_regex && (await host.call<string | null>(SCRIPT, 'fault_in', { pattern: args.search_regex }));
  if (fault) throw new ModuleFailure(`Invalid regular expression: ${fault}`);
  if (args.port && args.path) throw refuse('port and path parameter can not both be passed to wait_for');
  if (args.path && (args.state === 'stopped' || args.state === 'drained')) {
    throw refuse(`state=${args.state} should only be used for checking a port in the wait_for module`);
  }
  if (Math.min(args.delay, args.sleep, args.timeout, args.connect_timeout) < 0)
    throw new UnsupportedError('wait_for takes no time below zero');
  if (args.state === 'drained') throw new UnsupportedError('wait_for does not wait for connections to drain');
}

/** Undefined while the port or file is not yet as it should be. */
async function look({ args, host }: ModuleContext<Args>, seconds: number): Promise<Match | undefined> {
  const pattern = (!awaitsAbsence(args) && args.search_regex) || null;
  const connection = {
    host: args.host,
    port: args.port,
    connect_timeout: Math.min(args.connect_timeout, Math.ceil(seconds)),
  };
  const found = args.path
    ? await host.call<Match | null>(SCRIPT, 'at_file', { path: args.path, pattern })
    : (await host.call<boolean>(SCRIPT, 'at_port', { ...connection, pattern, seconds })) && NO_GROUPS;
  if (awaitsAbsence(args)) return found ? undefined : NO_GROUPS;
  return found || undefined;
}

function timeoutMessage(args: Args): string {
  const subject = args.path ?? `${args.host}:${args.port}`;
  if (awaitsAbsence(args)) return `Timeout when waiting for ${subject} to ${args.path ? 'be absent' : 'stop'}.`;
  if (args.search_regex) return `Timeout when waiting for search string ${args.search_regex} in ${subject}`;
  return `Timeout when waiting for ${args.path ? 'file ' : ''}${subject}`;
}

async function wait(context: ModuleContext<Args>): Promise<ModuleResult> {
  const { args, signal } = context;
  const start = performance.now();
  const elapsed = () => (performance.now() - start) / 1000;
  const pause = (seconds: number) => (seconds > 0 ? sleep(seconds * 1000 + 1, undefined, { signal }) : undefined);
  await pause(args.delay);
  let match: Match | undefined;
  if (!args.port && !args.path) {
    await pause(args.timeout);
    match = NO_GROUPS;
  }
  while (!match) {
    const left = args.timeout - elapsed();
    if (left <= 0) throw new ModuleFailure(args.msg || timeoutMessage(args), { elapsed: Math.floor(elapsed()) });
    match = await look(context, left);
    if (!match) await pause(args.sleep);
  }
  return {
    state: args.state,
    port: args.port ?? null,
    search_regex: args.search_regex ?? null,
    match_groups: match.groups,
    match_groupdict: match.named,
    path: args.path ?? null,
    elapsed: Math.floor(elapsed()),
  };
}

export const waitFor = defineModule({
  args: ARGUMENTS,
  supportsCheckMode: false,
  differences: ['The real module is borrowed for `state: drained`.'],
  async run(context) {
    await checkArguments(context);
    return withPathInfo(context.host, await wait(context));
  },
});
