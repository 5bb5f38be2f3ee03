import { flag } from '../fields.js';
import type { Form } from '../kind.js';

export const survivesReboot: Form = {
  kind: 'survives_reboot',
  description: 'After a reboot, the services that the role started run, and the other expectations still hold.',
  presence: 'enabled',
  fields: { enabled: flag('False skips the reboot.') },
};
