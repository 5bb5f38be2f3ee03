import type { ModuleDefinition } from '../define.js';
import { getent } from './accounts/getent.js';
import { group } from './accounts/group.js';
import { user } from './accounts/user.js';
import { command, shell } from './commands/command.js';
import { raw } from './commands/raw.js';
import { script } from './commands/script.js';
import { getUrl } from './http/get-url.js';
import { uri } from './http/uri.js';
import { apt } from './packages/apt/index.js';
import { dnf, dnf5 } from './packages/dnf/index.js';
import { packageModule } from './packages/package.js';
import { packageFacts } from './packages/package-facts.js';
import { ping } from './ping.js';
import { service } from './services/service.js';
import { serviceFacts } from './services/service-facts.js';
import { systemd } from './services/systemd.js';
import { sysvinit } from './services/sysvinit.js';
import { setup } from './setup.js';
import { reboot } from './waiting/reboot.js';
import { waitFor } from './waiting/wait-for.js';
import { waitForConnection } from './waiting/wait-for-connection.js';

export const systemModules: Record<string, ModuleDefinition> = {
  apt,
  command,
  dnf,
  dnf5,
  get_url: getUrl,
  getent,
  group,
  package: packageModule,
  package_facts: packageFacts,
  ping,
  raw,
  reboot,
  script,
  service,
  service_facts: serviceFacts,
  setup,
  shell,
  systemd,
  systemd_service: systemd,
  sysvinit,
  uri,
  user,
  wait_for: waitFor,
  wait_for_connection: waitForConnection,
  yum: dnf,
};
