import { readFileSync, statSync } from 'node:fs';
import { mkdtemp, rm, writeFile } from 'node:fs/promises';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { HostError } from '../../../../host/host.js';
import { templateVariables } from '../../../../jinja/lookups/template-variables.js';
import { messageOf } from '../../../../model/errors.js';
import { pyStr } from '../../../../python/repr.js';
import { decodeKeepingBytes, encodeKeepingBytes } from '../../../../python/stray-bytes.js';
import type { Dict } from '../../../../python/values.js';
import { isVault, vaultDecrypter } from '../../../../yaml/vault.js';
import type { ArgumentSpec, ArgumentsOf } from '../arguments.js';
import { ActionFailure, defineModule, type ModuleContext, ModuleFailure, type ModuleResult } from '../define.js';
import { FILE_DIFFERENCES, refuseSelinuxLabels } from './attributes.js';
import { INSTALL_ARGUMENTS, INSTALL_SWITCHES } from './copy/arguments.js';
import { withSourceMode } from './copy/local.js';
import { Payload } from './copy/payload.js';
import { formerTemporaryFile, sendFile, withDest } from './copy/send.js';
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

type Source = Pick<Context, 'args' | 'given' | 'controller'>;
type Rendered = { file: string; text: string };

/** From `renders` to the `run` that follows it, so that a lookup in the template is not made twice. */
const renderedAhead = new WeakMap<Dict, Rendered>();

function render(source: Source): Rendered {
  const { args, given, controller } = source;
  const { templar } = controller;
  const { src, dest } = args;
  if (given.has('state')) throw new ActionFailure("'state' cannot be specified on a template");
  if (src === undefined || dest === undefined) throw new ActionFailure('src and dest are required');
  const settings = jinjaSettings(source);
  const file = controller.findFile('templates', src);
  const text = readTemplate(source, file);
  const destPath = pyStr(given.get('dest') ?? dest);
  const variables = templateVariables({ path: src, fullPath: file, destPath }, templar.scope, templar.host.managedText);
  return { file, text: templar.renderFile(text, { file, variables, settings }) };
}

export const template = defineModule({
  args: ARGUMENTS,
  readByAction: [...INSTALL_SWITCHES, 'dest', 'trim_blocks', 'lstrip_blocks'],
  differences: FILE_DIFFERENCES,
  renders(source) {
    const rendered = render(source);
    renderedAhead.set(source.given, rendered);
    return rendered.text;
  },
  async run(context) {
    const { args, given, host } = context;
    const { dest = '' } = args;
    const { file, text } = renderedAhead.get(given) ?? render(context);
    renderedAhead.delete(given);
    if (dest === '') throw new ModuleFailure('dest is required');
    const content = await encode(context, text);
    if (context.diffMode && context.isRegistered && context.canBorrow) return copyWithDiff(context, file, content);
    const payload = new Payload(content);

    await refuseSelinuxLabels(host, args);
    const result = await sendFile(context, withSourceMode(args, file), dest, { payload, name: baseName(file) });
    return result ? withDest(result) : { dest, src: `${formerTemporaryFile()}/${baseName(file)}`, changed: false };
  },
});

/** Has the real `copy` put the text in place, as Ansible's own `template` does. */
async function copyWithDiff(
  { args, given, controller }: Context,
  file: string,
  content: Buffer,
): Promise<ModuleResult> {
  const folder = await mkdtemp(join(tmpdir(), 'rolecall-tmp'));
  try {
    const src = join(folder, baseName(file));
    await writeFile(src, content);
    const kept: Dict = new Map(
      [...given].filter(([name]) => name === 'dest' || name === 'attr' || String(name) in INSTALL_ARGUMENTS),
    );
    if (args.mode === 'preserve') kept.set('mode', withSourceMode(args, file).mode ?? null);
    return await controller.runModule('ansible.legacy.copy', kept.set('src', src));
  } finally {
    await rm(folder, { recursive: true, force: true });
  }
}

function jinjaSettings({ args, given }: Source): Record<string, string | boolean> {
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

function readTemplate({ controller }: Source, file: string): string {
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
