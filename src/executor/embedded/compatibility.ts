import { REFUSED_SETTINGS } from '../../roles/settings/configuration.js';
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
  /** Of `ansible.cfg` and the environment, unless they keep Ansible's default behaviour. */
  refusedSettings: REFUSED_SETTINGS.map(([[key, variable]]) => ({ key, variable })),
  differences: [
    'Containers are entered as root: `remote_user` and `ansible_user` give a warning, and `port` has no effect.',
    'Native modules need `ansible_python_interpreter` to exist, and do not run in it.',
    'A keyword whose value is written out and of the wrong type stops the run at load. For some, Ansible fails only the tasks that run.',
    'A skipped task whose module is not installed gives a warning. Ansible refuses to load it.',
    '`module_defaults` may name a `group/` that is not installed. With no Ansible to ask, a module that is not builtin gives a warning there.',
    'No host is ever unreachable. A dead container is an error of the environment, whatever `ignore_unreachable` says.',
    '`diff: true` shows the change in the report, and adds no `diff` to a registered result.',
    'All hosts of a task run at once, up to `throttle`. `forks` sets only `ansible_forks`.',
    'A task with `poll` above 0 ends as soon as its job does, not at the next poll.',
    'A job left running by `poll: 0` is ended with its container, and `async_status` finds it only in the same job.',
    "An expression held in a variable is evaluated if the same text stands whole in one of the user's files. Ansible tracks each string's origin.",
    "Messages about an argument's type name `str`, `list` and `dict` where Ansible names its own subclasses.",
    '`ansible_failed_task` holds the keywords as written, with `null` for those left out.',
    '`ansible_playbook_python` is `python3`, and no file exists at `inventory_file`.',
    ...[...controlActions].flatMap(([name, { differences = [] }]) => differences.map((text) => `\`${name}\`: ${text}`)),
  ],
};
