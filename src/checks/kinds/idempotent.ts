import { oneOrMany, text } from '../../yaml/schema/parts.js';
import { flag, option } from '../fields.js';
import type { Form } from '../kind.js';

export const idempotent: Form = {
  kind: 'idempotent',
  description: 'A second run changes nothing. True by default; false skips it; strict also compares the disk.',
  presence: 'enabled',
  fields: {
    enabled: flag('False skips the second run.'),
    strict: flag('Also compares the disk before and after the second run.'),
    ignore: option('Paths or patterns that the comparison of the disk leaves out.', oneOrMany(text)),
  },
};
