import { readFileSync, statSync } from 'node:fs';
import { HostError } from '../../../../host/host.js';
import { templateVariables } from '../../../../jinja/lookups/template-variables.js';
import { messageOf } from '../../../../model/errors.js';
import { pyStr } from '../../../../python/repr.js';
import { decodeKeepingBytes, encodeKeepingBytes } from '../../../../python/stray-bytes.js';
import { isVault, vaultDecrypter } from '../../../../yaml/vault.js';
import type { ArgumentSpec, ArgumentsOf } from '../arguments.js';
import { ActionFailure, defineModule, type ModuleContext, ModuleFailure } from '../define.js';
import { refuseSelinuxLabels } from './attributes.js';
import { INSTALL_ARGUMENTS, INSTALL_DIFFERENCES, INSTALL_SWITCHES } from './copy/arguments.js';
import { withSourceMode } from './copy/local.js';
import { Payload } from './copy/payload.js';
import { sendFile, withDest } from './copy/send.js';
import { transcode } from './encoding.js';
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
  readByAction: [...INSTALL_SWITCHES, 'dest', 'trim_blocks', 'lstrip_blocks'],
  differences: [
    ...INSTALL_DIFFERENCES,
    'When `force: false` leaves a file alone, `src` names the template, not a temporary file.',
  ],
  async run(context) {
    const { args, given, host, controller } = context;
    const { templar } = controller;
    const { src, dest } = args;
    if (given.has('state')) throw new ActionFailure("'state' cannot be specified on a template");
    if (src === undefined || dest === undefined) throw new ActionFailure('src and dest are required');
    const settings = jinjaSettings(context);
    const file = controller.findFile('templates', src);
    const source = readTemplate(context, file);
    const destPath = pyStr(given.get('dest') ?? dest);
    const variables = templateVariables(
      { path: src, fullPath: file, destPath },
      templar.scope,
      templar.host.managedText,
    );
    const text = templar.renderFile(source, { file, variables, settings });
    if (dest === '') throw new ModuleFailure('dest is required');
    const payload = new Payload(await encode(context, text));

    await refuseSelinuxLabels(host, args);
    const result = await sendFile(context, withSourceMode(args, file), dest, { payload, name: baseName(file) });
    return result ? withDest(result) : { dest, src: file, changed: false };
  },
});

function jinjaSettings({ args, given }: Context): Record<string, string | boolean> {
  // Unquoted or in single quotes, YAML leaves the backslashes alone.
  const newline = args.newline_sequence.replace(/^(\\r)?(\\n)?$/, (_, cr, lf) => (cr ? '\r' : '') + (lf ? '\n' : ''));
  if (!['\n', '\r', '\r\n'].includes(newline)) {
    throw new ActionFailure('newline_sequence needs to be one of: \n, \r or');
  }
  const settings: Record<string, string | boolean> = {
    trim_blocks: args.trim_blocks,
    lstrip_blocks: args.lstrip_blocks,
    newline_sequence: newline,
  };
  for (const name of Object.keys(DELIMITERS) as (keyof typeof DELIMITERS)[]) {
    const [value, typed] = [args[name], given.get(name)];
    if (typed === null)
      throw new ActionFailure(`TemplateOverrides.${name} must be <class 'str'> instead of <class 'NoneType'>`);
    if (Array.isArray(typed) || typed instanceof Map)
      throw new ActionFailure(`Invalid value provided for 'string': ${value}`);
    if (value !== undefined) settings[name] = value;
  }
  return settings;
}

function readTemplate({ controller }: Context, file: string): string {
  let content: Buffer;
  try {
    content = readFileSync(file);
  } catch (error) {
    const reason = statSync(file).isDirectory() ? `[Errno 21] Is a directory: '${file}'` : messageOf(error);
    throw new ActionFailure(`An error occurred while trying to read the file '${file}': ${reason}`);
  }
  const { decrypt = vaultDecrypter() } = controller.templar.host;
  return decodeKeepingBytes(isVault(content) ? decrypt(content.toString('latin1')) : content);
}

function encode({ args, host }: Context, text: string): Promise<Buffer> {
  return transcode(host, encodeKeepingBytes(text), 'utf-8', args.output_encoding || 'utf-8').catch((error: unknown) => {
    throw error instanceof HostError ? new ActionFailure(error.message) : error;
  });
}
