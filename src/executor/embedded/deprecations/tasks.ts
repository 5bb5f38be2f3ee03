// What is deprecated in the way a task is written, and in the arguments of native modules.

import type { DeprecationKind } from '../../../model/deprecations.js';
import { type Dict, sourceText } from '../../../python/values.js';
import { actionKey } from '../../../roles/tasks/action.js';
import { locationOf, locationsOf } from '../../../yaml/locations.js';
import type { BorrowedModule } from '../borrowed/borrower.js';
import type { Loader } from '../load/loader.js';
import type { Task } from '../load/model.js';

/** Ansible prints these as it loads the task, whether or not the task runs. */
export function noteDeprecatedSyntax({ deprecations }: Loader, task: Task): void {
  if (!deprecations) return;
  const { node, action, context, location } = task;
  const key = actionKey(node);
  const value = node.get(key);
  const atValue = locationsOf(node)?.values.get(key);
  const isKeyword = key === 'action' || key === 'local_action';
  const extra = node.get('args');
  if (extra === null) deprecations.note({ kind: 'empty-args' }, context, location);
  if (isKeyword && value instanceof Map) deprecations.note({ kind: 'action-mapping' }, context, atValue);
  if (!isKeyword && extra !== undefined) {
    const text = sourceText(value) ?? '';
    const hasPairs = [...action.args.keys()].some((name) =>
      new RegExp(`(^|\\s)${String(name).replace(/\W/g, '.')}=`).test(text),
    );
    if (hasPairs) deprecations.note({ kind: 'key-value-beside-args' }, context, atValue);
  }
  if (action.builtin === 'apt_key' || action.builtin === 'apt_repository') {
    deprecations.note(
      { kind: 'apt-module', subject: action.builtin },
      context,
      isKeyword ? atValue : locationOf(node, key),
    );
  }
}

export function noteDeprecatedArguments(
  { deprecations }: Loader,
  task: Task,
  given: Dict,
  python: string | undefined,
): void {
  const { node, action, context, location } = task;
  const note = (kind: DeprecationKind, place = location): void => deprecations?.note({ kind }, context, place);
  if (action.builtin === 'include_vars' && given.has('dir') && typeof given.get('ignore_files') === 'string') {
    const key = actionKey(node);
    note(
      'ignore-files-string',
      locationsOf(node.get(key))?.values.get('ignore_files') ?? locationsOf(node)?.values.get(key),
    );
  }
  if (action.builtin === 'uri' && /^(yes|no|true|false)$/.test(String(given.get('follow_redirects'))))
    note('follow-redirects-yes-no');
  if (/^(dnf5?|yum)$/.test(action.builtin ?? '') && given.has('install_repoquery')) note('install-repoquery');
  if (python?.startsWith('auto_legacy')) note('auto-legacy-interpreter');
}

/** A borrowed module that its collection has deprecated. The builtin ones were told as the task was loaded. */
export function noteDeprecatedModule(
  { deprecations }: Loader,
  { node, action, context }: Task,
  module: BorrowedModule,
): void {
  if (action.builtin !== undefined) return;
  for (const notice of module.notices) deprecations?.note(notice, context, locationOf(node, actionKey(node)));
}
