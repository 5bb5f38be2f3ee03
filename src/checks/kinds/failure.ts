import { mustFind } from '../../roles/outline/find.js';
import { matcher } from '../fields.js';
import type { Form } from '../kind.js';

export const failure: Form = {
  kind: 'failure',
  description: 'The role is expected to fail, on this task or with this message.',
  fields: {
    task: matcher('The name of the task that fails, or its file:line.'),
    message: matcher('Text that its message contains.', 'contains'),
  },
  validate({ fields, location, locations }, outline) {
    if (typeof fields.task === 'string')
      mustFind(outline, ['task', 'handler'], fields.task, locations.task ?? location, { orImplicit: true });
  },
};
