import { UnsupportedError } from '../../../model/errors.js';
import { Deferred, type Raw, sourceText, type Value } from '../../../python/values.js';
import { KEYWORDS } from '../../../roles/tasks/keywords.js';
import { qualifiedName } from '../../../roles/tasks/module-names.js';
import type { Task } from '../load/model.js';
import { LazyMapping } from './lazy-mapping.js';

/** What Ansible has for a keyword that the task leaves out. A value of the same type it keeps as written. */
const DEFAULTS: Record<string, string | boolean | number> = {
  any_errors_fatal: false,
  async: 0,
  become: false,
  become_method: 'sudo',
  check_mode: false,
  diff: false,
  ignore_errors: false,
  no_log: false,
  poll: 15,
  throttle: 0,
  timeout: 0,
};
/** None where they are left out, and else the text as written. */
const PLAIN_TEXT = ['become_user', 'delegate_to', 'loop', 'notify', 'register', 'remote_user', 'retries', 'run_once'];
/** Ansible's own bookkeeping. */
const UNWRITTEN = ['async_val', 'finalized', 'loop_with', 'squashed', 'uuid'];

function asWritten(raw: Raw | undefined): Raw {
  if (raw instanceof Map) return new Map(Array.from(raw, ([key, item]) => [key, asWritten(item)]));
  return Array.isArray(raw) ? raw.map(asWritten) : (sourceText(raw) ?? raw ?? null);
}

/** `ansible_failed_task`. It can be printed whole, and refuses to give by name a key that Ansible may have otherwise. */
export class FailedTask extends LazyMapping {
  private readonly doubtful: Set<string>;

  constructor({ node, action, context, loop }: Task, name: string, resolve: (raw: Raw) => Value) {
    const entries = new Map<string, Raw>();
    const doubtful = new Set([...UNWRITTEN, ...(loop ? ['loop'] : [])]);
    for (const key of [...KEYWORDS.task].filter((each) => each !== 'local_action')) {
      const written = node.get(key) ?? context.settings.get(key)?.[0] ?? DEFAULTS[key] ?? null;
      const isPlain = key in DEFAULTS ? typeof written === typeof DEFAULTS[key] : PLAIN_TEXT.includes(key);
      if (!isPlain || written instanceof Deferred || (key === 'notify' && typeof written === 'string'))
        doubtful.add(key);
      entries.set(key, asWritten(written));
    }
    const known = {
      name,
      action: action.name,
      _resolved_action: qualifiedName(action.name),
      args: action.args,
      when: asWritten([...context.when]),
      tags: [...context.tags],
    };
    for (const [key, value] of Object.entries(known)) {
      entries.set(key, value);
      doubtful.delete(key);
    }
    super(
      'dict',
      () => [...entries.keys()],
      (key) => (entries.has(key) ? resolve(entries.get(key) ?? null) : undefined),
    );
    this.doubtful = doubtful;
  }

  override item(key: Value): Value | undefined {
    if (typeof key !== 'string' || !this.doubtful.has(key)) return super.item(key);
    throw new UnsupportedError(`ansible_failed_task.${key} is not supported.`, { fix: 'Run with --engine ansible.' });
  }
}
