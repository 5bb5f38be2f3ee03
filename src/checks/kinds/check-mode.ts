import { flag } from '../fields.js';
import type { Form } from '../kind.js';

export const checkMode: Form = {
  kind: 'check_mode',
  description: 'A run in check mode on the converged host succeeds and predicts no change.',
  presence: 'enabled',
  fields: { enabled: flag('False skips the run.') },
};
