import { execa } from 'execa';
import { describe, expect, test } from 'vitest';
import { parse } from 'yaml';
import { APT_ARGUMENTS } from '../../src/executor/embedded/modules/system/packages/apt/arguments.js';
import {
  ARGUMENT_CLASSES,
  type BackEnd,
  requireProvedArguments,
} from '../../src/executor/embedded/modules/system/packages/argument-classes.js';
import { DNF_ARGUMENTS } from '../../src/executor/embedded/modules/system/packages/dnf/arguments.js';
import { packageFile } from '../../src/local/package-files.js';
import { BACK_ENDS } from './packages/generate.js';
import { NATIVE_TOPICS } from './packages/native-topics.js';
import { isCurrent, loadCases, loadRecords } from './runner/store.js';

const DNF_MODULES = ['dnf', 'dnf5', 'package'];
const REACH = {
  apt: { modules: ['apt', 'package'], images: ['debian12', 'debian13', 'ubuntu'] },
  dnf4: { modules: DNF_MODULES, images: ['rpm', 'rpm-repositories'] },
  dnf5: { modules: DNF_MODULES, images: ['fedora'] },
};

/** The arguments of each task that uses one of these modules, at any depth. */
function tasksIn(node: unknown, modules: string[]): Record<string, unknown>[] {
  if (typeof node !== 'object' || node === null) return [];
  return Object.entries(node).flatMap(([key, value]) => (modules.includes(key) ? [value] : tasksIn(value, modules)));
}

function recordedTasks(backEnd: BackEnd) {
  const { modules, images } = REACH[backEnd];
  return NATIVE_TOPICS.flatMap((topic) => {
    const records = loadRecords(topic);
    return loadCases(topic)
      .filter((found) => images.includes(found.image) && isCurrent(records[found.name], found))
      .flatMap(({ files }) => tasksIn(parse(files['site.yml'], { merge: true }), modules));
  });
}

const honouredOn = (backEnd: BackEnd) =>
  Object.keys(ARGUMENT_CLASSES[backEnd]).filter((name) => ARGUMENT_CLASSES[backEnd][name].is === 'honoured');

test('every argument that Ansible documents has a class on each back end', { tags: 'live' }, async () => {
  const modules = ['apt', ...DNF_MODULES];
  const { stdout } = await execa(packageFile('.venv/bin/ansible-doc'), ['--json', ...modules], { stdin: 'ignore' });
  const documented = JSON.parse(stdout);
  for (const [backEnd, { modules }] of Object.entries(REACH)) {
    const names = new Set(modules.flatMap((module) => Object.keys(documented[module].doc.options)));
    expect(Object.keys(ARGUMENT_CLASSES[backEnd as BackEnd]).sort(), backEnd).toEqual([...names].sort());
  }
});

describe.each(Object.keys(REACH) as BackEnd[])('on %s', (backEnd) => {
  test('every honoured argument is in a recorded case', () => {
    const used = new Set(recordedTasks(backEnd).flatMap(Object.keys));
    expect(honouredOn(backEnd).filter((name) => !used.has(name))).toEqual([]);
  });

  test('the generator gives a value to every honoured argument', () => {
    const { values, withoutName } = BACK_ENDS[backEnd];
    const drawn = ['state', 'use', 'use_backend', ...Object.keys(values), ...withoutName.flatMap(Object.keys)];
    expect(honouredOn(backEnd).filter((name) => !drawn.includes(name))).toEqual([]);
  });
});

test('an argument that is handed over, or has no class, is refused by name', () => {
  const giving = (name: string) => new Map([[name, true]]);
  expect(() => requireProvedArguments('dnf5', DNF_ARGUMENTS, giving('auto_install_module_deps'))).not.toThrow();
  expect(() => requireProvedArguments('dnf4', DNF_ARGUMENTS, giving('auto_install_module_deps'))).toThrow(
    'The argument "auto_install_module_deps" is not native on dnf 4',
  );
  expect(() => requireProvedArguments('apt', APT_ARGUMENTS, giving('pkg'))).not.toThrow();
  expect(() => requireProvedArguments('apt', APT_ARGUMENTS, giving('newer'))).toThrow('"newer" is not native on apt');
});
