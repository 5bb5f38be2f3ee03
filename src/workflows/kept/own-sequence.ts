import { UnsupportedError } from '../../model/errors.js';
import type { Scenario } from '../../scenario/scenario.js';

/** What each command does, in Molecule's words. The last step is the one that it cannot do without. */
const USUAL_STEPS = {
  converge: ['create', 'prepare', 'converge'],
  idempotence: ['idempotence'],
  verify: ['verify'],
  destroy: ['cleanup', 'destroy'],
};

/** The scenario as its own sequence for this command has it. That may leave out `prepare` or `cleanup`, and add nothing. */
export function withOwnSequence(scenario: Scenario, command: keyof typeof USUAL_STEPS): Scenario {
  const own = scenario.commandSequences?.[command];
  if (!own) return scenario;
  const usual = USUAL_STEPS[command];
  if (own.steps.at(-1) !== command || own.steps.join() !== usual.filter((step) => own.steps.includes(step)).join()) {
    throw new UnsupportedError(`"rolecall ${command}" cannot follow this ${command}_sequence.`, {
      location: own.location,
      fix: `It does ${usual.join(', ')}. Remove the other steps, and run each as a command of its own.`,
    });
  }
  const changed = { ...scenario };
  for (const step of ['prepare', 'cleanup'] as const)
    if (usual.includes(step) && !own.steps.includes(step)) delete changed[step];
  return changed;
}
