import type { Form, Kind } from '../kind.js';
import { blocks } from './blocks.js';
import { checkMode } from './check-mode.js';
import { commands } from './commands.js';
import { failure } from './failure.js';
import { files } from './files.js';
import { groups } from './groups.js';
import { handlers } from './handlers.js';
import { http } from './http.js';
import { idempotent } from './idempotent.js';
import { mounts } from './mounts.js';
import { packages } from './packages.js';
import { pip } from './pip.js';
import { ports } from './ports.js';
import { processes } from './processes.js';
import { recap } from './recap.js';
import { requests } from './requests.js';
import { services } from './services.js';
import { servicesStableFor } from './services-stable-for.js';
import { survivesReboot } from './survives-reboot.js';
import { symlinks } from './symlinks.js';
import { sysctl } from './sysctl.js';
import { tasks } from './tasks.js';
import { users } from './users.js';

/** Sections of `expect` that speak of a whole run. */
export const SINGLES: Record<string, Form | Kind> = {
  idempotent,
  check_mode: checkMode,
  failure,
  recap,
  services_stable_for: servicesStableFor,
  survives_reboot: survivesReboot,
};

/** Sections of `expect` that hold an expectation for each thing they name. */
export const KINDS: Record<string, Kind> = {
  packages,
  pip,
  commands,
  files,
  symlinks,
  services,
  ports,
  processes,
  users,
  groups,
  http,
  mounts,
  sysctl,
  tasks,
  blocks,
  handlers,
  requests,
};

export function formOf(section: string): Form | Kind | undefined {
  return KINDS[section] ?? SINGLES[section];
}
