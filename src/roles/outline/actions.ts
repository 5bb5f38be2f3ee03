import { type Raw, type RawDict, sourceText } from '../../python/values.js';

const KEYWORDS = new Set(
  `action any_errors_fatal args async become become_exe become_flags become_method become_user changed_when check_mode
  collections connection debugger delay delegate_facts delegate_to diff environment failed_when ignore_errors
  ignore_unreachable listen local_action loop loop_control module_defaults name no_log notify poll port register
  remote_user retries run_once tags throttle timeout until vars when`.split(/\s+/),
);

export interface Action {
  name: string;
  /** A mapping, or a line of text. */
  args: Raw | undefined;
}

export function actionOf(task: RawDict): Action | undefined {
  const spelt = task.get('action') ?? task.get('local_action');
  if (spelt instanceof Map) return { name: sourceText(spelt.get('module'))?.split(/\s/)[0] ?? 'action', args: spelt };
  const [name, ...words] = sourceText(spelt)?.trim().split(/\s+/) ?? [];
  if (name) return { name, args: words.join(' ') };
  const key = [...task.keys()].find((own) => typeof own === 'string' && !KEYWORDS.has(own) && !own.startsWith('with_'));
  return typeof key === 'string' ? { name: key, args: task.get(key) ?? task.get('args') } : undefined;
}

export function shortName(action: string): string {
  return action.replace(/^ansible\.(builtin|legacy)\./, '');
}

/** One argument of an include, from a mapping or from `key=value` text; else the text that stands by itself. */
export function includeArgument({ args }: Action, name: string): string | undefined {
  if (args instanceof Map) return sourceText(args.get(name));
  const line = sourceText(args)?.trim();
  if (line === undefined || line.includes('{{')) return line;
  return new RegExp(`(?:^|\\s)${name}=["']?([^\\s"']+)`).exec(line)?.[1] ?? line.replace(/\s+\w+=.*/s, '');
}
