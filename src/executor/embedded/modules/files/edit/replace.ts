import { compileRegex, RegexError } from '../../../../../python/regex/index.js';
import { decodeKeepingBytes, encodeKeepingBytes } from '../../../../../python/stray-bytes.js';
import type { ArgumentSpec, ArgumentsOf } from '../../arguments.js';
import { defineModule, type ModuleContext, ModuleFailure, type ModuleResult } from '../../define.js';
import { transcode } from '../encoding.js';
import { orFail } from '../os-errors.js';
import { EDIT_ARGUMENTS, EDIT_DIFFERENCES, editing, finishEdit, saveEdit } from './editing.js';

const ARGUMENTS = {
  ...EDIT_ARGUMENTS,
  regexp: { type: 'str', required: true },
  replace: { type: 'str', default: '' },
  after: { type: 'str' },
  before: { type: 'str' },
  encoding: { type: 'str', default: 'utf-8' },
} as const satisfies ArgumentSpec;

export const replace = defineModule({
  args: ARGUMENTS,
  differences: EDIT_DIFFERENCES,
  run(context) {
    const { path } = context.args;
    const read = () =>
      orFail(context.host.read(path), (error) => `Unable to read the contents of '${path}': ${error.message}`);
    return editing(context, (content) => replaceIn(context, content), read);
  },
});

async function replaceIn(
  context: ModuleContext<ArgumentsOf<typeof ARGUMENTS>>,
  content: Buffer | undefined,
): Promise<ModuleResult> {
  const { args, host } = context;
  if (!content) throw new ModuleFailure(`Path ${args.path} does not exist !`, { rc: 257 });
  const text = decodeKeepingBytes(await transcode(host, content, args.encoding, 'utf-8'));

  const bounds = sectionPattern(args.after, args.before);
  const span = bounds ? compileRegex(bounds, { dotAll: true }).search(text)?.span('subsection') : [0, text.length];
  if (span === undefined) {
    return {
      rc: 0,
      msg: `Pattern for before/after params did not match the given file: ${bounds}`,
      changed: false,
    };
  }
  const section = text.slice(...span);
  const [replaced, count] = substitute(args.regexp, args.replace, section);

  let backup: string | undefined;
  if (replaced !== section) {
    const edited = encodeKeepingBytes(text.slice(0, span[0]) + replaced + text.slice(span[1]));
    backup = await saveEdit(context, content, await transcode(host, edited, 'utf-8', args.encoding));
  }
  const { outcome } = await finishEdit(context, replaced === section ? '' : `${count} replacements made`);
  return { rc: 0, backup_file: backup, ...outcome };
}

function sectionPattern(after = '', before = ''): string | undefined {
  if (after === '' && before === '') return undefined;
  return `${after}(?P<subsection>.*${after && before ? '?' : ''})${before}`;
}

function substitute(pattern: string, replacement: string, text: string): [string, number] {
  const regex = compileRegex(pattern, { multiline: true });
  try {
    return regex.subn(replacement, text);
  } catch (error) {
    if (!(error instanceof RegexError)) throw error;
    throw new ModuleFailure(`Unable to process replace due to error: ${error.message}`);
  }
}
