import { pyStr } from '../../python/repr.js';
import type { Lookup } from '../plugin.js';
import { behavesAs, borrowingLookup } from '../version-plugins.js';
import { lines, pipe } from './commands.js';
import { csvfile } from './csvfile.js';
import { file, fileglob, unvault } from './files.js';
import { firstFound } from './first-found.js';
import { ini } from './ini.js';
import { listLookups } from './lists.js';
import { password } from './password.js';
import { sequence } from './sequence.js';
import { subelements } from './subelements.js';
import { template } from './template.js';
import { variableLookups } from './variables.js';

export { loopOptions } from './first-found.js';

/** The builtin lookups, but for `config` and `url`, which are borrowed. */
export const lookups: ReadonlyMap<string, Lookup> = new Map(
  Object.entries({
    csvfile,
    file,
    fileglob,
    first_found: firstFound,
    ini,
    lines,
    password: borrowingLookup(
      'password',
      password,
      (terms, kwargs, context) =>
        (kwargs.has('encrypt') || terms.some((term) => pyStr(term).includes('encrypt='))) &&
        behavesAs(context, 'system-crypt'),
    ),
    pipe,
    sequence,
    subelements,
    template,
    unvault,
    ...listLookups,
    ...variableLookups,
  }),
);
