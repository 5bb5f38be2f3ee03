import type { Templar } from '../../../jinja/plugin.js';
import { toBoolean } from '../../../python/boolean.js';
import { pyStr } from '../../../python/repr.js';
import type { Value } from '../../../python/values.js';
import { handOver, refuse } from '../../../roles/settings/configuration.js';
import { isVariable, type Names } from '../../../roles/settings/names.js';
import { HANDED_OVER, REFUSED, type Restriction } from '../../../roles/settings/restricted.js';
import type { TaskRun } from './task-run.js';

const RESTRICTED_VARIABLES = [...REFUSED, ...HANDED_OVER].flatMap((row: Restriction & { fix?: string }) =>
  row.names.filter(isVariable).map((name) => ({ name, ...row })),
);

/** Reads a setting for one task: a variable outranks a keyword, and that the environment and ansible.cfg. */
export class SettingReader {
  /** `templar` has the variables of the host that the task runs on. */
  constructor(
    private readonly task: TaskRun,
    private readonly templar: Templar,
  ) {}

  variable(names: Names): Value | undefined {
    for (const name of names) {
      const raw =
        name.startsWith('ansible_') || name.startsWith('_ansible_') ? this.templar.scope.get(name) : undefined;
      const value = raw === undefined ? undefined : this.templar.resolve(raw);
      if (value !== undefined && value !== null) return value;
    }
    return undefined;
  }

  /** Only of variables and the keyword, whose default is the setting. */
  value<T>(names: Names, convert: (value: Value) => T, keyword: string): T | undefined {
    const fromKeyword = this.task.setting(keyword, convert);
    const value = this.variable(names);
    return value === undefined ? fromKeyword : convert(value);
  }

  text(names: Names, keyword?: string): string | undefined {
    const fromKeyword = keyword === undefined ? undefined : this.task.setting(keyword, pyStr);
    const value = this.variable(names);
    if (value !== undefined) return pyStr(value);
    return fromKeyword ?? this.task.run.loader.configuration.given.find(names)?.text;
  }

  flag(names: Names): boolean | undefined {
    const text = this.text(names);
    return text === undefined ? undefined : (toBoolean(text) ?? false);
  }

  /** Throws for a variable with a value that the embedded executor does not follow. */
  checkVariables(): void {
    for (const { name, allows, fix } of RESTRICTED_VARIABLES) {
      const value = this.variable([name]);
      if (value === undefined) continue;
      const text = Array.isArray(value) ? value.map(pyStr).join(',') : pyStr(value);
      if (!allows({ text, folders: () => [] }))
        throw fix === undefined ? handOver({ name, text }) : refuse({ name }, fix);
    }
  }
}
