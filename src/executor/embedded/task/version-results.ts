import type { Behaviour, Follows } from '../../../model/follows.js';
import { splitShellWords } from '../../../python/shell-words.js';
import { completeResult, type Result } from './result.js';
import type { TaskRun } from './task-run.js';

interface Rewording {
  behaviour: Behaviour;
  modules: RegExp;
  from: RegExp;
  to: string;
}

/** Native modules word their messages as the oldest version does. */
const REWORDINGS: Rewording[] = [
  {
    behaviour: 'include-vars-checks',
    modules: /^include_vars$/,
    from: /^(.*)( must be stored as a dictionary| does not have a valid extension)/,
    to: "'$1'$2",
  },
  {
    behaviour: 'plainer-messages',
    modules: /^(assemble|copy|include_vars|script|template|unarchive|uri)$/,
    from: /\nIf you are using a module and expect the file to exist on the remote, see the remote_src option$/,
    to: '',
  },
  {
    behaviour: 'plainer-messages',
    modules: /^(async_status|command|shell)$/,
    from: /^non-zero return code$/,
    to: 'The command exited with a non-zero return code.',
  },
  {
    behaviour: 'plainer-messages',
    modules: /^getent$/,
    from: /^empty separator$/,
    to: 'Invalid split value. The value must be a non-empty string',
  },
  { behaviour: 'fuller-messages', modules: /^template$/, from: /^Invalid value provided for 'string': .*/, to: '$&.' },
  {
    behaviour: 'cpe-name-fact',
    modules: /^(gather_facts|setup)$/,
    from: /^Bad subset .* distribution, /,
    to: '$&distribution_cpe_name, ',
  },
  {
    behaviour: 'no-boolean-redirects',
    modules: /^uri$/,
    from: /all, no, none, safe, urllib2, yes,/,
    to: 'all, none, safe, urllib2,',
  },
  {
    behaviour: 'fuller-messages',
    modules: /^user$/,
    from: /^Failed to create (.*): \[Errno 20\] Not a directory: .*/,
    to: "Failed to create ssh directory $1: NotADirectoryError(20, 'Not a directory')",
  },
  {
    behaviour: 'apt-changes',
    modules: /^(apt|package)$/,
    from: /^('\S*apt-mark [^']*') failed: .*/s,
    to: 'Command $1 failed.',
  },
];

function explainFailedDownload(result: Result, follows: Follows): void {
  const message = result.get('msg');
  if (typeof message !== 'string' || !message.startsWith('Request failed') || !follows.has('fuller-messages')) return;
  const response = result.get('response') ?? message;
  result.set('msg', `Request failed with msg ${response}`).set('response', response);
  result.set('status_code', result.get('status_code') ?? -1);
}

/** Makes a module's result that of the followed version. */
export function asVersionGives(task: TaskRun, result: Result): Result {
  const { follows } = task.run.loader;
  const { builtin = '' } = task.task.action;
  for (const key of task.borrowed === undefined ? ['msg', 'message'] : []) {
    for (const { behaviour, modules, from, to } of REWORDINGS) {
      const text = result.get(key);
      if (typeof text !== 'string' || !modules.test(builtin) || !from.test(text)) continue;
      if (follows.has(behaviour)) result.set(key, text.replace(from, to));
    }
  }
  if (builtin === 'get_url' && task.borrowed === undefined) explainFailedDownload(result, follows);
  const reason = builtin === 'debug' ? result.get('skipped_reason') : undefined;
  if (reason !== undefined && follows.has('skips-explained')) result.set('msg', reason);
  const namesCommand =
    result.get('msg') === 'Error executing command.' || /^(service|systemd(_service)?)$/.test(builtin);
  const command = namesCommand ? result.get('cmd') : undefined;
  if (typeof command === 'string' && follows.has('failed-command-as-list')) result.set('cmd', splitShellWords(command));
  const ownResults = result.get('ansible_module_results');
  if (ownResults !== undefined && follows.has('uniform-results')) result.set('results', ownResults);
  return completeResult(result, follows);
}
