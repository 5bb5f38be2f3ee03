import { compileRegex } from '../../../../../python/regex/index.js';
import { defineModule, ModuleFailure } from '../../define.js';
import { reasonOf } from '../os-errors.js';
import { placeBlock } from './block.js';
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

export const blockinfile = defineModule({
  args: {
    ...EDIT_ARGUMENTS,
    state: { type: 'str', default: 'present', choices: ['absent', 'present'] },
    block: { type: 'str', default: '', aliases: ['content'] },
    marker: { type: 'str', default: '# {mark} ANSIBLE MANAGED BLOCK' },
    marker_begin: { type: 'str', default: 'BEGIN' },
    marker_end: { type: 'str', default: 'END' },
    insertafter: { type: 'str' },
    insertbefore: { type: 'str' },
    create: { type: 'bool', default: false },
    append_newline: { type: 'bool', default: false },
    prepend_newline: { type: 'bool', default: false },
  },
  mutuallyExclusive: [['insertbefore', 'insertafter']],
  differences: EDIT_DIFFERENCES,
  run: (context) =>
    editing(context, async (content) => {
      const { args, checkMode } = context;
      const { path } = args;
      const present = args.state === 'present';
      if (!content) {
        if (!args.create) throw new ModuleFailure(`Path ${path} does not exist !`, { rc: 257 });
        if (!checkMode)
          await createParent(
            context.host,
            path,
            (error) => `Error code: ${error.errno} Error description: ${reasonOf(error)}`,
          );
        if (!present) return { changed: false, msg: `File ${path} not present` };
      }
      // A mark is a regular expression's replacement, so its backslashes are read as escapes.
      const marker = (mark: string) => compileRegex('\\{mark\\}').sub(byteString(mark), byteString(args.marker));
      const block = present ? byteString(args.block) : '';
      const before = content?.toString('latin1');
      const after = placeBlock(before ?? '', {
        begin: marker(args.marker_begin),
        end: marker(args.marker_end),
        block,
        insertAfter: args.insertafter && byteString(args.insertafter),
        insertBefore: args.insertbefore && byteString(args.insertbefore),
        blankBefore: present && args.prepend_newline,
        blankAfter: present && args.append_newline,
      });

      let msg = '';
      let backup: string | undefined;
      if (after !== before) {
        msg = !content ? 'File created' : block === '' ? 'Block removed' : 'Block inserted';
        backup = await saveEdit(context, content, Buffer.from(after, 'latin1'));
      }
      if (!content && checkMode) return { changed: true, msg, diff: resultDiff(path) };
      const { outcome, changes } = await finishEdit(context, msg);
      return { ...outcome, diff: resultDiff(path, changes), backup_file: backup };
    }),
});
