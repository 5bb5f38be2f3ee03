import type { JobIdentity } from '../../model/results.js';
import { withoutBuiltinPrefix } from '../../roles/tasks/module-names.js';
import type { Scenario } from '../../scenario/scenario.js';
import { STEERING } from '../faults.js';
import { ownOutline } from '../scenario-outline.js';

export type Mutant = NonNullable<JobIdentity['mutant']>;

/** These change no host, whatever they report. */
const ONLY_LOOKS =
  /^(assert|debug|fail|find|getent|include_vars|pause|ping|set_fact|set_stats|setup|slurp|stat|wait_for\w*|\w+_(facts|info))$/;

/** Each task that may change something, and each `notify`. Only the first run shows which of them do. */
export function mutantsOf(scenario: Scenario): Mutant[] {
  return ownOutline(scenario).nodes.flatMap(({ kind, name, action = '', location, notifies, blocks }) => {
    const module = withoutBuiltinPrefix(action);
    if (kind !== 'task' || STEERING.test(module)) return [];
    const kinds: Mutant['kind'][] = ONLY_LOOKS.test(module) ? [] : ['task'];
    if (notifies || blocks.some(({ block }) => block.notifies)) kinds.push('notify');
    return kinds.map((each) => ({ kind: each, task: name ?? action, location }));
  });
}
