import { statSync } from 'node:fs';
import { hostname } from 'node:os';

import { currentDateTime, dateTimeAt } from '../../python/datetime/index.js';
import { Computed, type Raw } from '../../python/values.js';
import { accounts } from '../local-paths.js';
import type { Scope } from '../plugin.js';

export interface TemplateFile {
  /** As the task wrote it. */
  path: string;
  fullPath: string;
  destPath?: string | undefined;
}

/** The variables that only a template file sees. */
export function templateVariables(
  { path, fullPath, destPath }: TemplateFile,
  scope: Scope,
  managedText = 'Ansible managed',
): Map<string, Raw> {
  const { uid, mtimeMs } = statSync(fullPath);
  const variables = new Map<string, Raw>([
    ['template_host', hostname()],
    ['template_path', path],
    ['template_mtime', new Computed(() => dateTimeAt(mtimeMs / 1000, false))],
    ['template_uid', new Computed(() => accounts().find((fields) => fields[2] === String(uid))?.[0] ?? uid)],
    ['template_run_date', currentDateTime(false)],
    ['template_destpath', destPath ?? null],
    ['template_fullpath', fullPath],
  ]);
  if (scope.get('ansible_managed') === undefined) variables.set('ansible_managed', managedText);
  return variables;
}
