import type { Filter } from '../../plugin.js';
import { behavesAs, borrowingFilter } from '../../version-plugins.js';
import { comment } from './comment.js';
import { dictFilters } from './dicts.js';
import { encodingFilters } from './encodings.js';
import { jsonFilters } from './json.js';
import { listFilters } from './lists.js';
import { logicFilters } from './logic.js';
import { numberFilters } from './numbers.js';
import { passwordHash } from './password-hash.js';
import { pathFilters } from './paths.js';
import { randomFilters } from './random.js';
import { regexFilters } from './regex.js';
import { setFilters } from './sets.js';
import { timeFilters } from './time.js';
import { urlFilters } from './urls.js';
import { windowsPathFilters } from './windows-paths.js';
import { yamlFilters } from './yaml.js';

const withOldVaultId = ([name, filter]: [string, Filter]): [string, Filter] => [
  name,
  borrowingFilter(
    name,
    filter,
    (_input, _args, kwargs, context) => kwargs.has('vaultid') && !behavesAs(context, 'no-vaultid'),
  ),
];

/** The filters that ansible.builtin adds to Jinja's, or puts in their place. */
export const ansibleFilters: ReadonlyMap<string, Filter> = new Map(
  Object.entries({
    comment,
    password_hash: borrowingFilter('password_hash', passwordHash, (_input, _args, _kwargs, context) =>
      behavesAs(context, 'system-crypt'),
    ),
    ...dictFilters,
    ...encodingFilters,
    ...jsonFilters,
    ...listFilters,
    ...logicFilters,
    ...numberFilters,
    ...pathFilters,
    ...randomFilters,
    ...regexFilters,
    ...setFilters,
    ...timeFilters,
    ...urlFilters,
    ...windowsPathFilters,
    ...yamlFilters,
    ...Object.fromEntries(
      Object.entries(encodingFilters)
        .filter(([name]) => name.endsWith('vault'))
        .map(withOldVaultId),
    ),
  }),
);
