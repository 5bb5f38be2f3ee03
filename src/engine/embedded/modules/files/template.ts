import { readFileSync, statSync } from 'node:fs';
import { hostname, userInfo } from 'node:os';
import { messageOf } from '../../../../errors.js';
import { currentDateTime, dateTimeAt } from '../../../../jinja/datetime/index.js';
import type { Raw } from '../../../../jinja/values.js';
import type { ArgumentSpec, ArgumentsOf } from '../arguments.js';
import { defineModule, type ModuleContext, ModuleFailure } from '../define.js';
import { refuseSelinuxLabels } from './attributes.js';
import { INSTALL_ARGUMENTS } from './copy/arguments.js';
import { withSourceMode } from './copy/local.js';
import { decryptIfVault, Payload } from './copy/payload.js';
import { sendFile, withDest } from './copy/send.js';
import { decodeKeepingBytes, encodeKeepingBytes, transcode } from './encoding.js';
import { orFail } from './os-errors.js';
import { baseName } from './paths.js';

const DELIMITERS = {
  variable_start_string: { type: 'str' },
  variable_end_string: { type: 'str' },
  block_start_string: { type: 'str' },
  block_end_string: { type: 'str' },
  comment_start_string: { type: 'str' },
  comment_end_string: { type: 'str' },
} as const satisfies ArgumentSpec;

const ARGUMENTS = {
  ...INSTALL_ARGUMENTS,
  ...DELIMITERS,
  src: { type: 'str' },
  dest: { type: 'path' },
  trim_blocks: { type: 'bool', default: true },
  lstrip_blocks: { type: 'bool', default: false },
  newline_sequence: { type: 'str', default: '\n' },
  output_encoding: { type: 'str', default: 'utf-8' },
  // Ansible takes these from a template task, and refuses the first or does nothing with the rest.
  state: { type: 'str' },
  decrypt: { type: 'bool' },
  local_follow: { type: 'bool' },
} as const satisfies ArgumentSpec;

type Context = ModuleContext<ArgumentsOf<typeof ARGUMENTS>>;

export const template = defineModule({
  args: ARGUMENTS,
  async run(context) {
    const { args, host, controller } = context;
    const { src, dest } = args;
    if (args.state !== undefined) throw new ModuleFailure("'state' cannot be specified on a template");
    if (src === undefined || dest === undefined) throw new ModuleFailure('src and dest are required');
    const settings = jinjaSettings(context);
    const file = controller.findFile('templates', src);
    const text = controller.templar.renderFile(readTemplate(context, file), {
      file,
      variables: templateVariables(context, file),
      settings,
    });
    const encoded = transcode(host, encodeKeepingBytes(text), 'utf-8', args.output_encoding || 'utf-8');
    const payload = new Payload(await orFail(encoded, (error) => error.message));

    await refuseSelinuxLabels(host, args);
    const result = await sendFile(context, withSourceMode(args, file), dest, { payload, name: baseName(file) });
    return result ? withDest(result) : { dest, src: file, changed: false };
  },
});

function jinjaSettings({ args }: Context): Record<string, string | boolean> {
  // Unquoted or in single quotes, YAML leaves the backslashes alone.
  const newline = args.newline_sequence.replace(/^(\\r)?(\\n)?$/, (_, cr, lf) => (cr ? '\r' : '') + (lf ? '\n' : ''));
  if (!['\n', '\r', '\r\n'].includes(newline)) {
    throw new ModuleFailure('newline_sequence needs to be one of: \n, \r or \r\n');
  }
  const settings: Record<string, string | boolean> = {
    trim_blocks: args.trim_blocks,
    lstrip_blocks: args.lstrip_blocks,
    newline_sequence: newline,
  };
  for (const name of Object.keys(DELIMITERS) as (keyof typeof DELIMITERS)[]) {
    const value = args[name];
    if (value !== undefined) settings[name] = value;
  }
  return settings;
}

function readTemplate({ controller }: Context, file: string): string {
  let content: Buffer;
  try {
    content = readFileSync(file);
  } catch (error) {
    throw new ModuleFailure(`could not find src=${file}, ${messageOf(error)}`);
  }
  return decodeKeepingBytes(decryptIfVault(controller, file, content));
}

function templateVariables({ args, given, controller }: Context, file: string): Map<string, Raw> {
  const { uid, mtimeMs } = statSync(file);
  const variables = new Map<string, Raw>([
    ['template_host', hostname()],
    ['template_path', args.src ?? file],
    ['template_fullpath', file],
    ['template_destpath', given.get('dest') ?? null],
    ['template_uid', uid === process.getuid?.() ? userInfo().username : uid],
    ['template_mtime', dateTimeAt(mtimeMs / 1000, false)],
    ['template_run_date', currentDateTime(false)],
  ]);
  if (controller.templar.scope.get('ansible_managed') === undefined)
    variables.set('ansible_managed', 'Ansible managed');
  return variables;
}
