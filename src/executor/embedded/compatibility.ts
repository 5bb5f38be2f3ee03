import type { ListedDifference } from '../../model/difference.js';
import { KEYWORDS } from '../../roles/tasks/keywords.js';
import { META_ACTIONS } from './load/task.js';
import { controlActions } from './modules/index.js';

/** The play language of the embedded executor, for the compatibility page. */
export const PLAY_LANGUAGE = {
  /** By where they stand. A task also takes `with_NAME` for any lookup. */
  keywords: Object.entries(KEYWORDS).map(([place, names]) => ({ place, names: [...names].sort() })),
  /** Run on the controller. */
  controlModules: [
    ...controlActions.keys(),
    ...['import_playbook', 'import_role', 'import_tasks', 'include_role', 'include_tasks', 'meta'],
  ].sort(),
  metaActions: META_ACTIONS,
  /** Each stops the run with its file and line when it is reached. */
  refusedKeywords: [
    { keyword: 'strategy', when: 'other than `linear`' },
    { keyword: 'vars_prompt', when: 'always' },
    { keyword: 'debugger', when: 'other than `never`' },
    { keyword: 'become_method', when: 'other than `sudo` and `su`' },
    { keyword: 'become_exe', when: "other than the method's own program" },
    { keyword: 'connection', when: 'other than `local`, SSH, Docker and Podman' },
    { keyword: 'module_defaults', when: 'for a `group/`, on a module of a collection' },
  ],
  differences: [
    {
      what: 'A keyword whose value is written out and of the wrong type stops the run at load.',
      why: 'It is stricter: for some, Ansible fails only the tasks that run.',
    },
    {
      what: 'With no Ansible, a skipped task that is not native gives a warning, and so does a name in `module_defaults` that is not builtin.',
      why: 'With one, each module, `with_` lookup and `group/` is looked up as its file is loaded, and a missing one stops the run.',
    },
    {
      what: 'No host is ever unreachable, whatever `ignore_unreachable` says.',
      why: 'It is stricter: a dead container ends the job with an error.',
    },
    {
      what: 'Under `diff`, a native module adds no `diff` to its result.',
      why: 'If the result is registered, the real module is borrowed. With no Ansible, the task is refused if your files name `diff` as a key.',
    },
    {
      what: 'A task with `poll` above 0 ends as soon as its job does, not at the next poll.',
      why: 'The result is the same. A job past its `async` seconds fails at once, which is stricter.',
    },
    '`async_status` is refused for a job that an earlier container started.',
    'An expression held in a variable is refused where a module or a filter may have made its text.',
    {
      what: "Messages about an argument's type name `str`, `list` and `dict` where Ansible names its own subclasses.",
      why: 'The task fails either way.',
    },
    'Reading a key of `ansible_failed_task` is refused where Ansible may have converted it. `name`, `action`, `args`, `when` and `tags` always work.',
    {
      what: 'With no Ansible, `ansible_playbook_python` is `python3`.',
      why: "With one, it is that Ansible's Python.",
    },
    {
      what: 'No file exists at `inventory_file`.',
      why: 'It is stricter: a task that reads the file fails.',
    },
  ] satisfies ListedDifference[],
};
