import { assert } from './assert.js';
import { asyncStatus } from './async-status.js';
import { debug } from './debug.js';
import type { ControlAction } from './define.js';
import { fail } from './fail.js';
import { gatherFacts } from './gather-facts.js';
import { includeVars } from './include-vars.js';
import { addHost, groupBy } from './inventory.js';
import { pause } from './pause.js';
import { setFact, setStats } from './set-fact.js';
import { validateArgumentSpec } from './validate-argument-spec.js';

/** By short name. `meta`, and the includes and imports of tasks and roles, are part of the play language. */
export const controlActions: ReadonlyMap<string, ControlAction> = new Map(
  Object.entries({
    add_host: addHost,
    assert,
    async_status: asyncStatus,
    debug,
    fail,
    gather_facts: gatherFacts,
    group_by: groupBy,
    include_vars: includeVars,
    pause,
    set_fact: setFact,
    set_stats: setStats,
    validate_argument_spec: validateArgumentSpec,
  }),
);
