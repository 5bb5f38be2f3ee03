import type { Filter } from '../plugin.js';
import { ansibleFilters } from './ansible/index.js';
import { htmlFilters } from './html.js';
import { numberFilters } from './numbers.js';
import { selectionFilters } from './selection.js';
import { sequenceFilters } from './sequences.js';
import { textFilters } from './text.js';

/** By short name. Where Ansible has a filter of the same name as Jinja's, Ansible's wins. */
export const filters: ReadonlyMap<string, Filter> = new Map([
  ...Object.entries({ ...htmlFilters, ...numberFilters, ...selectionFilters, ...sequenceFilters, ...textFilters }),
  ...ansibleFilters,
]);
