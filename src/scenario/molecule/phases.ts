import { basename, join, relative, resolve } from 'node:path';
import { namesIn, statOf, yamlFileIn } from '../../local/paths.js';
import { openYaml } from '../../roles/role-files.js';
import type { Cursor } from '../../yaml/schema/cursor.js';
import { CannotRunError } from '../cannot-run.js';
import { existingPath } from '../existing-path.js';
import type { Scenario, Testinfra } from '../scenario.js';
import { baseConfigAdvice } from './base-configs.js';
import { refusal } from './keys/check.js';
import { isOn } from './mapping.js';
import type { Notes } from './notes.js';
import { olderOrNewer } from './provisioner.js';
import { readCommandSequences, readSequence } from './sequence.js';

type Steps = Pick<
  Scenario,
  'playbook' | 'prepare' | 'sideEffect' | 'verify' | 'cleanup' | 'sequence' | 'commandSequences'
>;

function holdsTests(path: string, depth = 4): boolean {
  if (!statOf(path)?.isDirectory()) return /(^|\/)(test_[^/]*|[^/]*_test)\.py$/.test(path);
  return depth > 0 && namesIn(path).some((name) => holdsTests(join(path, name), depth - 1));
}

/** Many roles keep a verify.yml with plays and no tasks. Molecule passes it, and a run of it would prove nothing. */
function withoutPlaceholder(playbook: { file: string } | undefined, notes: Notes): { file: string } | undefined {
  if (!playbook) return undefined;
  const doesSomething = (play: Cursor): boolean =>
    !play.get('hosts').given ||
    ['roles', 'pre_tasks', 'tasks', 'post_tasks'].some((key) => play.get(key).items().length > 0);
  if (openYaml(playbook.file).items().some(doesSomething)) return playbook;
  notes.add({ ...playbook, line: 1 }, `${basename(playbook.file)} has no tasks, so nothing is verified.`);
  return undefined;
}

function pytestArguments(options: Cursor): string[] {
  return options.entries().flatMap(([name, at]) => {
    const flag = /^(.|v+)$/.test(name) ? `-${name}` : `--${name.replaceAll('_', '-')}`;
    if (typeof at.raw === 'boolean') return at.raw ? [flag] : [];
    return at.texts().flatMap((value) => [flag, value]);
  });
}

function readTestinfra(at: Cursor, dir: string, notes: Notes): Testinfra | undefined {
  const tests = resolve(dir, at.get('directory').optionalText ?? 'tests');
  const further = at
    .get('additional_files_or_dirs')
    .items()
    .flatMap((item) => {
      // Of a pattern such as ../shared/test_*.py, pytest finds the same in the folder.
      const path = resolve(tests, item.text.replace(/(^|\/)(test_)?\*(\.py)?$/, '$1'));
      if (!statOf(path)) notes.add(item.location, `There are no tests at ${item.text}.`);
      return statOf(path) ? [path] : [];
    });
  const [first, ...rest] = [tests, ...further].filter((path) => holdsTests(path));
  if (first === undefined) {
    notes.add(at.get('name').location, `testinfra has no tests in ${relative(dir, tests)}/, so nothing is verified.`);
    return undefined;
  }
  const env = at.get('env').textsByKey();
  const options = [...pytestArguments(at.get('options')), ...rest];
  return { testinfra: first, options, ...(Object.keys(env).length > 0 && { env }) };
}

function namedPlaybook(root: Cursor, step: string): Cursor | undefined {
  const section = olderOrNewer(root, 'playbooks', 'playbooks');
  const ofDriver = section.get(root.get('driver').get('name').text);
  return [ofDriver.get(step), section.get(step)].find((at) => at.text !== '');
}

/** The user's own playbook for a step, if it is there. */
export function playbookFile(root: Cursor, dir: string, step: string): string | undefined {
  const at = namedPlaybook(root, step);
  const file = at ? resolve(dir, at.text) : yamlFileIn(dir, step);
  return file !== undefined && statOf(file) ? file : undefined;
}

function readVerify(
  verifier: Cursor,
  dir: string,
  playbook: () => { file: string } | undefined,
  notes: Notes,
): Steps['verify'] {
  const name = verifier.get('name');
  if (name.text === 'testinfra') return readTestinfra(verifier, dir, notes);
  if (name.given && name.text !== 'ansible')
    throw refusal(name, `The verifier "${name.text}"`, 'Use ansible or testinfra, or set enabled: false.');
  return withoutPlaceholder(playbook(), notes);
}

function convergePlaybook(root: Cursor, dir: string): string {
  const at = namedPlaybook(root, 'converge');
  const playbook = at
    ? existingPath(at, dir, 'file', 'playbook')
    : (yamlFileIn(dir, 'converge') ?? yamlFileIn(dir, 'playbook'));
  if (playbook !== undefined) return playbook;
  throw new CannotRunError('This Molecule scenario has no converge.yml.', {
    location: root.location,
    fix: baseConfigAdvice(dir, 'converge') ?? 'Add one, or give the --base-config that names the playbook.',
  });
}

/** The playbooks, the verifier and their order. */
export function readPhases(root: Cursor, dir: string, notes: Notes): Steps {
  const playbookOf = (step: string): { file: string } | undefined => {
    const [file, at] = [playbookFile(root, dir, step), namedPlaybook(root, step)];
    if (file !== undefined) return { file };
    if (at) notes.add(at.location, `There is no ${at.text}, so the step "${step}" is left out.`);
    return undefined;
  };
  const list = root.get('scenario').get('test_sequence');
  const verifies = isOn(root.get('verifier').get('enabled'), true);
  const sharesState = isOn(root.get('shared_state'));
  const sequence = list.given ? readSequence(list, { dir, verifies, sharesState }, notes) : undefined;
  if (sequence?.length === 0) {
    const details = { location: list.location, fix: 'Add converge.' };
    throw new CannotRunError('This sequence has no step that tests anything.', details);
  }
  const converges = sequence?.some(({ step }) => step === 'converge' || step === 'check') ?? true;
  const playbook = converges ? convergePlaybook(root, dir) : playbookFile(root, dir, 'converge');
  const verify = verifies && readVerify(root.get('verifier'), dir, () => playbookOf('verify'), notes);
  const [prepare, sideEffect, cleanup] = ['prepare', 'side_effect', 'cleanup'].map(playbookOf);
  return {
    ...(playbook !== undefined && { playbook }),
    ...(prepare && { prepare }),
    ...(sideEffect && { sideEffect }),
    ...(verify && { verify }),
    ...(cleanup && { cleanup }),
    ...(sequence && { sequence }),
    ...readCommandSequences(root.get('scenario')),
  };
}
