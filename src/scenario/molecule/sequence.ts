import { resolve } from 'node:path';
import { statOf } from '../../local/paths.js';
import { didYouMean } from '../../model/errors.js';
import type { Cursor } from '../../yaml/schema/cursor.js';
import { CannotRunError } from '../cannot-run.js';
import { type Scenario, SEQUENCE_PHASES, type SequenceEntry } from '../scenario.js';
import { refusal } from './keys/check.js';
import type { Notes } from './notes.js';

/** Rolecall does these in every run, and Molecule no longer has `lint`. */
const IMPLIED_STEPS = ['dependency', 'syntax', 'create', 'destroy', 'lint'];

export function stepNames(list: Cursor): string[] {
  return list.texts().map((text) => text.trim().split(/\s+/)[0] ?? '');
}

function entriesOf(item: Cursor, step: SequenceEntry['step'], dir: string, notes: Notes): SequenceEntry[] {
  const paths = item.text.trim().split(/\s+/).slice(1);
  if (paths.length === 0) return [{ step }];
  if (step !== 'side_effect' && step !== 'verify') {
    notes.add(item.location, `As in Molecule, "${step}" runs its usual playbook, and not ${paths.join(' ')}.`);
    return [{ step }];
  }
  const missing = paths.find((path) => !statOf(resolve(dir, path)));
  if (missing === undefined) return paths.map((path) => ({ step, playbook: resolve(dir, path) }));
  const details = { location: item.location, fix: "Paths start from the scenario's folder." };
  throw new CannotRunError(`"${missing}" does not exist.`, details);
}

/** `test_sequence`. Under `sharesState`, its `create` and `destroy` do nothing. */
export function readSequence(
  list: Cursor,
  { dir, verifies, sharesState }: { dir: string; verifies: boolean; sharesState: boolean },
  notes: Notes,
): SequenceEntry[] {
  const names = stepNames(list);
  const entries: SequenceEntry[] = [];
  let hosts: 'awaited' | 'there' | 'destroyed' = sharesState || !names.includes('create') ? 'there' : 'awaited';
  const done = new Set<string>();
  for (const [index, item] of list.items().entries()) {
    const name = names[index] ?? '';
    const step = SEQUENCE_PHASES.find((known) => known === name);
    if (!step && !IMPLIED_STEPS.includes(name))
      throw item.error(`Unknown step "${name}".`, didYouMean(name, [...SEQUENCE_PHASES, ...IMPLIED_STEPS]));
    if (name === 'create') hosts = 'there';
    if (name === 'destroy' && !sharesState && hosts === 'there' && entries.length > 0) {
      hosts = 'destroyed';
      done.clear();
      if (names.includes('create', index)) entries.push({ step: 'recreate' });
    }
    // With no hosts, `cleanup` clears what an earlier run left, and fresh containers have nothing.
    if (!step || (step === 'cleanup' && hosts !== 'there') || (step === 'verify' && !verifies)) continue;
    if (hosts === 'destroyed' && !names.includes('create', index))
      throw refusal(item, `The step "${step}" after the last "destroy"`, 'Move it before that.');
    if (step === 'idempotence' && !done.has('converge'))
      throw item.error('"idempotence" needs a "converge" before it.', 'Add one.');
    // Molecule prepares its hosts only once.
    if (step !== 'prepare' || !done.has(step)) entries.push(...entriesOf(item, step, dir, notes));
    done.add(step);
  }
  return entries;
}

/** `converge_sequence` and its like, which only the command of that name looks at. */
export function readCommandSequences(section: Cursor): Pick<Scenario, 'commandSequences'> {
  const given = ['converge', 'idempotence', 'verify', 'destroy'].flatMap((command) => {
    const list = section.get(`${command}_sequence`);
    if (!Array.isArray(list.raw)) return [];
    const steps = list.raw
      .map((step) => String(step).trim())
      .filter((step) => !/^(dependency|syntax|lint)$/.test(step));
    return [[command, { steps, location: list.location }]];
  });
  return given.length > 0 ? { commandSequences: Object.fromEntries(given) } : {};
}
