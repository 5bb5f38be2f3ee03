import { isUtf8 } from 'node:buffer';
import type { Host, HostError } from '../../../../../host/host.js';
import { UnsupportedError } from '../../../../../model/errors.js';
import { RegexError } from '../../../../../python/regex/index.js';
import type { ArgumentSpec, ArgumentsOf } from '../../arguments.js';
import { type ModuleContext, ModuleFailure, type ModuleResult } from '../../define.js';
import {
  type AttributeChanges,
  applyAttributes,
  FILE_ARGUMENTS,
  FILE_DIFFERENCES,
  refuseSelinuxLabels,
} from '../attributes.js';
import { NO_CONTENT, showContentDiff } from '../content-diff.js';
import { crash, orFail } from '../os-errors.js';
import { describingPath, lookAt, realPath } from '../path-info.js';
import { dirName } from '../paths.js';
import { backUp, placeContent } from '../place.js';

/** What `lineinfile`, `blockinfile` and `replace` share. */
export const EDIT_ARGUMENTS = {
  ...FILE_ARGUMENTS,
  path: { type: 'path', required: true, aliases: ['dest', 'destfile', 'name'] },
  backup: { type: 'bool', default: false },
  validate: { type: 'str' },
} as const satisfies ArgumentSpec;

export const EDIT_DIFFERENCES = [
  ...FILE_DIFFERENCES,
  'A file of more than 256 MB is refused.',
  'The real module is borrowed under `diff` for a file that is not UTF-8.',
];

export type EditContext = ModuleContext<ArgumentsOf<typeof EDIT_ARGUMENTS>>;

/** Text as its UTF-8 bytes, one character each, so that a file's other bytes pass through an edit untouched. */
export function byteString(text: string): string {
  return Buffer.from(text).toString('latin1');
}

/** Gives `edit` the file's content, or undefined when there is no file. */
export function editing(
  { args, host, diffMode }: EditContext,
  edit: (content: Buffer | undefined) => Promise<ModuleResult>,
  read: () => Promise<Buffer> = () => host.read(args.path),
): Promise<ModuleResult> {
  return describingPath(host, async () => {
    await refuseSelinuxLabels(host, args);
    const stat = await lookAt(host, args.path, { follow: true });
    if (stat?.type === 'directory') throw new ModuleFailure(`Path ${args.path} is a directory !`, { rc: 256 });
    try {
      const content = stat && (await read());
      // Ansible cannot read a result that holds such a diff.
      if (diffMode && content && !isUtf8(content)) throw new UnsupportedError(`The diff of ${args.path} is not UTF-8`);
      return await edit(content);
    } catch (error) {
      throw error instanceof RegexError ? crash(error.message) : error;
    }
  });
}

export async function createParent(host: Host, path: string, describe: (error: HostError) => string): Promise<void> {
  const folder = dirName(path);
  if (folder === '' || (await lookAt(host, folder, { follow: true }))) return;
  await orFail(host.system('os.makedirs', [folder]), (error) => `Error creating ${folder} ${describe(error)}`);
}

/** Replaces the content of what the path leads to, unless in check mode. Gives the backup's name, if one is made. */
export async function saveEdit(
  context: EditContext,
  before: Buffer | undefined,
  after: Buffer,
): Promise<string | undefined> {
  const { args, host } = context;
  let backup: string | undefined;
  if (!context.checkMode) {
    if (args.backup && before) backup = await backUp(host, args.path);
    const options = { validate: args.validate, unsafeWrites: args.unsafe_writes };
    await placeContent(host, await realPath(host, args.path), after, options);
  }
  showContentDiff(context, args.path, before ?? NO_CONTENT, after);
  return backup;
}

/** Applies the attributes after an edit whose outcome `msg` tells, empty for none, and adds theirs. */
export async function finishEdit(
  context: EditContext,
  msg: string,
): Promise<{ outcome: { changed: boolean; msg: string }; changes: AttributeChanges }> {
  const changes = await applyAttributes(context, context.args.path, context.args);
  changes.show(context, context.args.path);
  const parts = [msg, changes.changed ? 'ownership, perms or SE linux context changed' : ''].filter(Boolean);
  return { outcome: { changed: parts.length > 0, msg: parts.join(' and ') }, changes };
}

/** The `diff` that two of these modules return even without `--diff`: no content, but any attributes. */
export function resultDiff(path: string, changes?: AttributeChanges): ModuleResult | ModuleResult[] {
  const headers = (part: string) => ({ before_header: `${path} (${part})`, after_header: `${path} (${part})` });
  const content = { before: '', after: '', ...headers('content') };
  if (changes === undefined) return content;
  const sides = Object.keys(changes.after).length > 0 ? { before: changes.before, after: changes.after } : {};
  return [content, { ...sides, ...headers('file attributes') }];
}
