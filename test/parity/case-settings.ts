import { join } from 'node:path';
import type { ExecutorName } from '../../src/model/events.js';
import { readSettings } from '../../src/project/settings.js';
import type { Project } from '../../src/roles/project.js';
import { plainScenario } from '../../src/scenario/load.js';

/** A case sets Ansible's settings in two of its files: `ansible.cfg`, and `.env` with a `NAME=value` on each line. */
export async function settingsOfCase(
  folder: string,
  files: Record<string, string>,
  executor: ExecutorName,
): Promise<Partial<Project>> {
  if (!('ansible.cfg' in files || '.env' in files)) return {};
  const lines = (files['.env'] ?? '').split('\n').filter(Boolean);
  const env = Object.fromEntries(lines.map((line) => line.split(/=(.*)/).slice(0, 2)));
  // Ansible reads them by itself, so that a record owes nothing to our reader.
  if (executor === 'ansible')
    return { env, ...('ansible.cfg' in files && { configFile: join(folder, 'ansible.cfg') }) };
  return (await readSettings({ ...plainScenario(folder, folder, []), env }, [folder])).project;
}
