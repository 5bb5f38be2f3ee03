import { duration } from '../../yaml/schema/parts.js';
import { option } from '../fields.js';
import type { Form } from '../kind.js';

export const servicesStableFor: Form = {
  kind: 'service_stable',
  description: 'How long each unit that the role started must live, from its start. Default: 2s. 0 turns it off.',
  shorthand: 'duration',
  defaults: { duration: '2s' },
  fields: { duration: option('A time such as 2s or 500ms.', duration) },
};
