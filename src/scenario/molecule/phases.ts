import { basename, join, relative, resolve } from 'node:path';
import { namesIn, statOf, yamlFileIn } from '../../local/paths.js';
import { didYouMean, UnsupportedError } from '../../model/errors.js';
import { openYaml } from '../../roles/role-files.js';
import type { Cursor } from '../../yaml/schema/cursor.js';
import { existingPath } from '../existing-path.js';
import { type Scenario, SEQUENCE_PHASES, type Testinfra } from '../scenario.js';
import type { Notes } from './notes.js';
import { isOn } from './platforms.js';

type Steps = Pick<Scenario, 'playbook' | 'prepare' | 'sideEffect' | 'verify' | 'cleanup' | 'sequence'>;

const PLAYBOOKS = ['create', 'destroy', 'prepare', 'converge', 'side_effect', 'verify', 'cleanup'];
/** Rolecall does these in every run. */
const IMPLIED_STEPS = ['dependency', 'syntax', 'create', 'destroy'];
/** Those of Molecule's other commands. */
const OTHER_SEQUENCES = ['create', 'check', 'converge', 'destroy', 'cleanup'].map((name) => `${name}_sequence`);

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

function readSequence(list: Cursor, dir: string, verifies: boolean, notes: Notes): NonNullable<Steps['sequence']> {
  const items = list.items();
  const names = items.map((item) => item.text.split(/\s+/)[0] ?? '');
  const created = names.indexOf('create');
  return items.flatMap((item, index) => {
    const [name = '', ...paths] = item.text.trim().split(/\s+/);
    const step = SEQUENCE_PHASES.find((known) => known === name);
    if (name === 'destroy' && index > created && created >= 0 && names.slice(index).includes('converge')) {
      throw new UnsupportedError('A sequence cannot destroy its containers and then go on.', {
        location: item.location,
        fix: 'Split it into two scenarios.',
      });
    }
    if (name === 'lint' || name === 'check') notes.add(item.location, `The step "${name}" is not run.`);
    else if (!step && !IMPLIED_STEPS.includes(name))
      throw item.error(`Unknown step "${name}".`, didYouMean(name, [...SEQUENCE_PHASES, ...IMPLIED_STEPS]));
    // Before `create`, `cleanup` clears what an earlier run left, and fresh containers have nothing.
    if (!step || (step === 'cleanup' && index < created) || (step === 'verify' && !verifies)) return [];
    const missing = paths.find((path) => !statOf(resolve(dir, path)));
    if (missing !== undefined)
      throw item.error(`"${missing}" does not exist.`, "Paths start from the scenario's folder.");
    return paths.length > 0 ? paths.map((path) => ({ step, playbook: resolve(dir, path) })) : [{ step }];
  });
}

/** The playbooks, the verifier and their order. */
export function readPhases(root: Cursor, dir: string, driver: string, notes: Notes): Steps {
  const [older, newer] = [root.get('provisioner').get('playbooks'), root.get('ansible').get('playbooks')];
  const [verifier, scenario] = [root.get('verifier'), root.get('scenario')];
  notes.others(older, 'provisioner.playbooks', [...PLAYBOOKS, driver]);
  notes.others(newer, 'ansible.playbooks', PLAYBOOKS);
  notes.others(scenario, 'scenario', ['name', 'test_sequence', ...OTHER_SEQUENCES]);
  const namedAt = (step: string): Cursor | undefined =>
    [newer, older.get(driver), older].map((section) => section.get(step)).find((at) => at.text !== '');
  const playbookOf = (step: string): { file: string } | undefined => {
    const at = namedAt(step);
    const file = at ? resolve(dir, at.text) : yamlFileIn(dir, step);
    if (file !== undefined && statOf(file)) return { file };
    if (at) notes.add(at.location, `There is no ${at.text}, so the step "${step}" is left out.`);
    return undefined;
  };
  for (const step of ['create', 'destroy']) {
    const at = namedAt(step);
    const file = at ? resolve(dir, at.text) : yamlFileIn(dir, step);
    if (file === undefined || !statOf(file)) continue;
    notes.add(
      { file, line: 1 },
      `${relative(dir, file)} is not run: Rolecall starts and removes the containers itself.`,
    );
  }

  const convergeAt = namedAt('converge');
  const playbook = convergeAt
    ? existingPath(convergeAt, dir, 'file', 'playbook')
    : (yamlFileIn(dir, 'converge') ?? yamlFileIn(dir, 'playbook'));
  if (playbook === undefined)
    throw root.error('This Molecule scenario has no converge.yml.', 'Add one that applies the role to all hosts.');

  const verifierName = verifier.get('name').optionalText ?? 'ansible';
  const verifies = isOn(verifier.get('enabled'), true);
  const isTestinfra = verifierName === 'testinfra';
  const own = isTestinfra ? ['directory', 'options', 'env', 'additional_files_or_dirs'] : [];
  notes.others(verifier, 'verifier', ['name', 'enabled', ...own]);
  if (verifies && !isTestinfra && verifierName !== 'ansible') {
    throw new UnsupportedError(`The verifier "${verifierName}" is not supported.`, {
      location: verifier.get('name').location,
      fix: 'Use ansible or testinfra, or set enabled: false.',
    });
  }
  const verify =
    verifies && (isTestinfra ? readTestinfra(verifier, dir, notes) : withoutPlaceholder(playbookOf('verify'), notes));
  const [prepare, sideEffect, cleanup] = ['prepare', 'side_effect', 'cleanup'].map(playbookOf);
  const list = scenario.get('test_sequence');
  const sequence = list.given ? readSequence(list, dir, verifies, notes) : undefined;
  if (sequence?.length === 0) throw list.error('This sequence has no step that tests anything.', 'Add converge.');
  return {
    playbook,
    ...(prepare && { prepare }),
    ...(sideEffect && { sideEffect }),
    ...(verify && { verify }),
    ...(cleanup && { cleanup }),
    ...(sequence && { sequence }),
  };
}
