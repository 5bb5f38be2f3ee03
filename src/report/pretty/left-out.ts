import type { JobResult, LeftOut } from '../../model/results.js';
import { formatLocation, jobLabel } from '../text.js';

const MOST_SHOWN = 20;

const REASONS: Record<LeftOut['reason'], string> = {
  varies: 'left out what differs between two runs of Ansible too',
  clock: 'left out what depends on whether two tasks ran in the same second',
  scenario: 'left out what the scenario names',
};

export interface ListedNote {
  headline: string;
  items: string[];
}

const taskLabel = ({ task, location }: Pick<LeftOut, 'task' | 'location'>): string =>
  `"${task}"${location ? ` (${formatLocation(location)})` : ''}`;

export function shortened(items: string[]): string[] {
  const more = items.length - MOST_SHOWN;
  return more > 1 ? [...items.slice(0, MOST_SHOWN), `and ${more} more, which the JSON report lists`] : items;
}

/** A line for each task or file, whatever the phases and hosts. */
function subjectLines(entries: LeftOut[]): string[] {
  const parts = new Map<string, Set<string>>();
  for (const entry of entries) {
    const subject = entry.path ?? taskLabel(entry);
    parts.set(subject, (parts.get(subject) ?? new Set<string>()).add(entry.what));
  }
  return Array.from(parts, ([subject, whats]) => {
    const shown = [...whats].slice(0, 5);
    return `${subject}: ${shown.join('; ')}${whats.size > shown.length ? `; and ${whats.size - shown.length} more` : ''}`;
  });
}

/** What `--engine both` did not count, and what its executors shared. */
export function bothEnginesNotes(result: JobResult): ListedNote[] {
  const { leftOut = [], controllerChanges = [] } = result;
  const notes = [...new Set(leftOut.map(({ reason }) => reason))].map((reason) => ({
    headline: REASONS[reason] ?? `left out (${reason})`,
    items: subjectLines(leftOut.filter((entry) => entry.reason === reason)),
  }));
  if (controllerChanges.length > 0) {
    notes.push({
      headline: "the engines share this machine's files, so later runs saw what changed here during Ansible's first",
      items: controllerChanges.map((change) => change.path ?? `whatever ${taskLabel(change)} changed`),
    });
  }
  return notes.map(({ headline, items }) => ({
    headline: `${jobLabel(result)}: ${headline}:`,
    items: shortened(items),
  }));
}
