import { describeDifferences, type Observation } from '../runner/observation.js';
import type { Batch } from './generate.js';

const OPENING_TASKS = 2;

/** A case's own task, and the one after it that shows what is installed. */
function part({ runs: [{ tasks }] }: Observation, index: number): Observation {
  const first = OPENING_TASKS + 2 * index;
  return {
    runs: [{ outcome: 'succeeded', tasks: { target: tasks.target?.slice(first, first + 2) ?? [] } }],
    files: {},
  };
}

/** One text for each case that did not do as under Ansible. */
export function differingCases({ cases }: Batch, ansible: Observation, embedded: Observation): string[] {
  if (ansible.runs[0].outcome !== 'succeeded') throw new Error('Ansible did not get to the end of the play.');
  return cases.flatMap((found, index) => {
    const lines = describeDifferences(part(ansible, index), part(embedded, index));
    const short = lines.map((line) => line.replace(/^run 1, target, task \d "(from .*?(?:}|mode)|what it left)" /, ''));
    return lines.length > 0 ? [JSON.stringify(found), ...short].join('\n    ') : [];
  });
}
