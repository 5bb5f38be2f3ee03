import { join } from 'node:path';
import { execa } from 'execa';
import { expect, test } from 'vitest';
import { parse } from 'yaml';
import { checkIncludeArguments } from '../../../../src/executor/embedded/load/include-arguments.js';
import { Loader } from '../../../../src/executor/embedded/load/loader.js';
import { META_ACTIONS } from '../../../../src/executor/embedded/load/task.js';
import {
  BORROWED_ARGUMENTS,
  UNDECLARED_ARGUMENTS,
} from '../../../../src/executor/embedded/modules/argument-classes.js';
import { MODULES_WITH_DIFF } from '../../../../src/executor/embedded/modules/diff-mode.js';
import { controlActions, nativeModules } from '../../../../src/executor/embedded/modules/index.js';
import { withoutBuiltinPrefix } from '../../../../src/roles/tasks/module-names.js';
import { loadCases, topics } from '../../../parity/runner/store.js';
import { REFERENCE_BIN } from '../../../support/reference.js';

/** These have classes of their own, for each back end. */
const PACKAGE_MODULE = /^(apt|dnf5?|yum|package(_facts)?)$/;
/** How the documentation names free text and `set_fact`'s own keys. */
const FREE_FORM = /^(free[-_]form|key_value)$/;

const modules = new Map([...(await nativeModules()), ...controlActions].filter(([name]) => !PACKAGE_MODULE.test(name)));

async function documentsOf(names: string[]) {
  const args = ['--json', ...names.map((name) => `ansible.builtin.${name}`)];
  return JSON.parse((await execa(join(REFERENCE_BIN, 'ansible-doc'), args, { stdin: 'ignore' })).stdout);
}

/** `NAME` and `NAME=VALUE` for all that recorded cases give to each module. Two names of one module share theirs. */
function recordedArguments(): Map<string, Set<string>> {
  const used = new Map([...modules.keys()].map((name) => [name, new Set<string>()]));
  used.set('systemd', used.get('systemd_service'));
  function visit(node) {
    if (typeof node !== 'object' || node === null) return;
    for (const [key, value] of Object.entries(node)) {
      if (key !== 'module_defaults') visit(value);
      const seen = used.get(withoutBuiltinPrefix(key));
      const inline =
        typeof value === 'string'
          ? Array.from(value.matchAll(/(\w+)=(\S+)/g), (pair) => pair.slice(1))
          : Object.entries(value ?? {});
      for (const [name, given] of seen ? [...inline, ...Object.entries(node.args ?? {})] : []) {
        seen.add(name);
        for (const each of given === '{{ item }}' && Array.isArray(node.loop) ? node.loop : [given])
          seen.add(`${name}=${each}`);
      }
    }
  }
  // A case of bad arguments shows only how a task fails.
  for (const { files } of topics()
    .filter((topic) => !topic.includes('/bad-'))
    .flatMap(loadCases)) {
    visit(parse(files['site.yml'], { merge: true, uniqueKeys: false, logLevel: 'silent' }));
  }
  return used;
}

test('a recorded case uses every native argument and choice', () => {
  const used = recordedArguments();
  const unproved = [...modules].flatMap(([name, module]) => {
    const seen = used.get(name);
    const declared = Object.entries(module.args).filter(([key]) => key !== '_raw_params');
    const lacking = declared.flatMap(([key, { aliases = [], choices = [], default: usual }]) => {
      const isSeen = (suffix) => [key, ...aliases].some((each) => seen.has(each + suffix));
      return isSeen('')
        ? choices.filter((choice) => choice !== usual && !isSeen(`=${choice}`)).map((choice) => `${key}=${choice}`)
        : [key];
    });
    return [...lacking, ...(UNDECLARED_ARGUMENTS[name] ?? []).filter((key) => !seen.has(key))]
      .filter((key) => !BORROWED_ARGUMENTS[name]?.includes(key))
      .map((key) => `${name} ${key}`);
  });
  expect(unproved, 'Record a case for each in test/parity/cases/arguments, or borrow it.').toEqual([]);
});

test('every argument, alias and choice that Ansible documents has a class', { tags: 'live' }, async () => {
  const documents = await documentsOf([...modules.keys()]);
  const problems = [];
  for (const [name, module] of modules) {
    const { options = {}, attributes } = documents[`ansible.builtin.${name}`].doc;
    const listed = [...(BORROWED_ARGUMENTS[name] ?? []), ...(UNDECLARED_ARGUMENTS[name] ?? [])];
    const documented = new Set();
    for (const [key, { aliases = [], choices = [] }] of Object.entries(options)) {
      const ours = module.args[key];
      const values = (Array.isArray(choices) ? choices : Object.keys(choices)).map(String);
      for (const each of [key, ...aliases, ...values.map((value) => `${key}=${value}`)]) documented.add(each);
      if (FREE_FORM.test(key) ? module.freeForm : !ours && listed.includes(key)) continue;
      const declared = Object.entries(module.args).flatMap(([own, { aliases = [] }]) => [own, ...aliases]);
      problems.push(
        ...[key, ...aliases].filter((each) => !declared.includes(each)).map((each) => `${name} ${each} has no class`),
      );
      // Where Ansible's action checks the choice itself, ours does too, and declares none.
      if (ours?.choices && values.toSorted().join() !== ours.choices.toSorted().join())
        problems.push(`${name} ${key} takes ${values}`);
    }
    problems.push(...listed.filter((key) => !documented.has(key)).map((key) => `${name} has no ${key}`));
    problems.push(
      ...(BORROWED_ARGUMENTS[name] ?? []).filter((key) => key in module.args).map((key) => `${name} declares ${key}`),
    );
    // fetch says that it supports it, and returns none.
    const hasDiff = /full|partial/.test(attributes?.diff_mode?.support ?? '') && name !== 'fetch';
    if (hasDiff && !MODULES_WITH_DIFF.has(name)) problems.push(`${name} returns a diff`);
  }
  expect(problems).toEqual([]);
});

test('a difference that gives no reason is borrowed or refused', async () => {
  const all = [...modules.values()].flatMap(({ differences = [] }) => differences);
  expect(all.filter((each) => typeof each === 'string' && !/borrowed|refused/.test(each))).toEqual([]);
});

test('includes, imports and meta take what Ansible documents, and a recorded case uses it', {
  tags: 'live',
}, async () => {
  const paths = { rolesPath: [], collectionsPath: [], libraryPath: [], filterPluginsPath: [] };
  const loader = new Loader({ project: { ...paths, cwd: '.', env: {} }, warn() {} });
  const names = ['include_role', 'import_role', 'include_tasks', 'import_tasks', 'meta'];
  const documents = await documentsOf(names);
  const recorded = topics()
    .flatMap(loadCases)
    .flatMap(({ files }) => Object.values(files))
    .join('\n');
  for (const name of names) {
    const { options } = documents[`ansible.builtin.${name}`].doc;
    const words =
      name === 'meta' ? options.free_form.choices : Object.keys(options).filter((key) => !FREE_FORM.test(key));
    expect(
      words.filter((word) => !recorded.includes(word)),
      name,
    ).toEqual([]);
    if (name === 'meta') expect(words.toSorted()).toEqual(META_ACTIONS.toSorted());
    for (const word of name === 'meta' ? [] : words) {
      const args = new Map([
        [name.endsWith('role') ? 'name' : 'file', 'a'],
        [word, word === 'apply' ? new Map() : 'a'],
      ]);
      expect(
        () => checkIncludeArguments(loader, { node: new Map(), action: { name, builtin: name, args } }),
        word,
      ).not.toThrow();
    }
  }
});
