import type { ArgumentSpec, ArgumentsOf } from '../../arguments.js';
import { defineModule, type ModuleContext, ModuleFailure, type ModuleResult } from '../../define.js';
import { withBytesPaths } from '../os-errors.js';
import {
  byteString,
  createParent,
  EDIT_ARGUMENTS,
  EDIT_DIFFERENCES,
  editing,
  finishEdit,
  resultDiff,
  saveEdit,
} from './editing.js';
import { type LineRule, placeLine, removeLines } from './lines.js';

const ARGUMENTS = {
  ...EDIT_ARGUMENTS,
  state: { type: 'str', default: 'present', choices: ['absent', 'present'] },
  line: { type: 'str', aliases: ['value'] },
  regexp: { type: 'str', aliases: ['regex'] },
  search_string: { type: 'str' },
  insertafter: { type: 'str' },
  insertbefore: { type: 'str' },
  backrefs: { type: 'bool', default: false },
  create: { type: 'bool', default: false },
  firstmatch: { type: 'bool', default: false },
} as const satisfies ArgumentSpec;

type Context = ModuleContext<ArgumentsOf<typeof ARGUMENTS>>;

export const lineinfile = defineModule({
  args: ARGUMENTS,
  differences: EDIT_DIFFERENCES,
  mutuallyExclusive: [
    ['insertbefore', 'insertafter'],
    ['regexp', 'search_string'],
    ['backrefs', 'search_string'],
  ],
  run(context) {
    const { args } = context;
    warnOfEmptyPattern(context);
    const rule = { line: bytes(args.line), regexp: bytes(args.regexp), searchString: bytes(args.search_string) };
    return editing(context, (content) =>
      (args.state === 'present' ? ensureLine : ensureNoLine)(context, rule, content),
    );
  },
});

function bytes(text: string | undefined): string | undefined {
  return text && byteString(text);
}

function linesOf(content: Buffer | undefined): string[] {
  return content?.toString('latin1').match(/[^\n]*\n|[^\n]+/g) ?? [];
}

function warnOfEmptyPattern({ args, warn }: Context): void {
  if (args.regexp !== '' && args.search_string !== '') return;
  const [what, advice] =
    args.regexp === ''
      ? ['regular expression', " If this is desired, use '^' to match every line in the file and avoid this warning."]
      : ['search string', ''];
  warn(
    `The ${what} is an empty string, which will match every line in the file. This may have unintended consequences, ` +
      `such as replacing the last line in the file rather than appending.${advice}`,
  );
}

async function ensureLine(context: Context, rule: LineRule, content: Buffer | undefined): Promise<ModuleResult> {
  const { args, checkMode } = context;
  if (args.backrefs && args.regexp === undefined) throw new ModuleFailure('regexp is required with backrefs=true');
  if (rule.line === undefined) throw new ModuleFailure('line is required with state=present');
  if (!content && !args.create) throw new ModuleFailure(`Destination ${args.path} does not exist !`, { rc: 257 });
  const edit = placeLine(linesOf(content), {
    ...rule,
    line: rule.line,
    insertAfter: bytes(args.insertafter),
    insertBefore: bytes(args.insertbefore),
    backrefs: args.backrefs,
    firstMatch: args.firstmatch,
  });
  if (!content && !checkMode) await createParent(context.host, args.path, (error) => `(${withBytesPaths(error)})`);
  const backup = (edit && (await saveEdit(context, content, Buffer.from(edit.lines.join(''), 'latin1')))) ?? '';
  const msg = edit ? `line ${edit.outcome}` : '';
  if (!content && checkMode) return { changed: edit !== undefined, msg, backup, diff: resultDiff(args.path) };
  const { outcome, changes } = await finishEdit(context, msg);
  return { ...outcome, backup, diff: resultDiff(args.path, changes) };
}

async function ensureNoLine(context: Context, rule: LineRule, content: Buffer | undefined): Promise<ModuleResult> {
  if ((rule.line ?? rule.regexp ?? rule.searchString) === undefined) {
    throw new ModuleFailure('one of line, search_string, or regexp is required with state=absent');
  }
  if (!content) return { changed: false, msg: 'file not present' };
  const lines = linesOf(content);
  const kept = removeLines(lines, rule);
  const found = lines.length - kept.length;
  const backup = found > 0 ? await saveEdit(context, content, Buffer.from(kept.join(''), 'latin1')) : undefined;
  const { outcome, changes } = await finishEdit(context, found > 0 ? `${found} line(s) removed` : '');
  return { ...outcome, found, backup: backup ?? '', diff: resultDiff(context.args.path, changes) };
}
