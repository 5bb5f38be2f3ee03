import { readFileSync } from 'node:fs';
import { messageOf } from '../../../../errors.js';
import { templateVariables } from '../../../../jinja/lookups/template-variables.js';
import { pyStr } from '../../../../jinja/python/repr.js';
import { decodeKeepingBytes, encodeKeepingBytes } from '../../../../jinja/stray-bytes.js';
import type { ArgumentSpec, ArgumentsOf } from '../arguments.js';
import { defineModule, type ModuleContext, ModuleFailure } from '../define.js';
import { refuseSelinuxLabels } from './attributes.js';
import { INSTALL_ARGUMENTS } from './copy/arguments.js';
import { withSourceMode } from './copy/local.js';
import { decryptIfVault, Payload } from './copy/payload.js';
import { sendFile, withDest } from './copy/send.js';
import { transcode } from './encoding.js';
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
    const { args, given, host, controller } = context;
    const { templar } = controller;
    const { src, dest } = args;
    if (args.state !== undefined) throw new ModuleFailure("'state' cannot be specified on a template");
    if (src === undefined || dest === undefined) throw new ModuleFailure('src and dest are required');
    const settings = jinjaSettings(context);
    const file = controller.findFile('templates', src);
    const source = readTemplate(context, file);
    const variables = templateVariables(
      { path: src, fullPath: file, destPath: pyStr(given.get('dest') ?? dest) },
      templar.scope,
    );
    if (variables.has('ansible_managed') && templar.host.managedText)
      variables.set('ansible_managed', templar.host.managedText);
    const text = templar.renderFile(source, { file, variables, settings });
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
