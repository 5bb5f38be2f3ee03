import { join } from 'node:path';
import { expect, test } from 'vitest';
import { validateExpectations } from '../../src/checks/index.js';
import { outlineOf } from '../../src/roles/outline/index.js';
import { loadScenario } from '../../src/scenario/load.js';
import { mistakeOf, writeTree } from './tree.js';

function mistakeIn(text: string | Buffer) {
  const role = writeTree({
    'tasks/main.yml': '- name: Set up\n  block:\n    - name: Install\n      ping:\n  rescue:\n    - ping:\n',
    'handlers/main.yml': '- name: Restart\n  ping:\n',
    'scenarios/a.yml': text,
  });
  const outline = outlineOf({ roles: [role], playbooks: [] });
  return mistakeOf(() => validateExpectations(loadScenario(join(role, 'scenarios/a.yml')).expect, outline));
}

test.each([
  ['', '1:1 The scenario file is empty. The least that it needs is: targets: [debian]'],
  [
    '- hosts: all',
    '1:1 This is a list, like a playbook or a file of tasks, but a scenario is a mapping. Move it into a subfolder, and name it under playbook, prepare or verify in a scenario.',
  ],
  ['target: [debian]', '1:1 Unknown key "target" in the scenario. Did you mean "targets"?'],
  ['name: x', '1:1 "targets" is missing. Add it, as a list or text.'],
  ['targets: []', '1:10 "targets" must be a list with something in it, but is an empty list.'],
  ['targets:', '1:9 "targets" must be a list or text, but is empty.'],
  ['targets: [ubunto]', '1:11 Unknown target family "ubunto". Did you mean "ubuntu"?'],
  ['targets: [Ubuntu 22.04]', '1:11 Unknown target family "Ubuntu 22.04". Did you mean "ubuntu:22.04"?'],
  [
    'targets: [alpine]',
    '1:11 Unknown target family "alpine". Use ubuntu, fedora, rocky, debian, or any image as { image: "alpine" }.',
  ],
  ['targets: ["rocky:"]', '1:11 "rocky:" has no valid version. Write it as rocky or rocky:VERSION.'],
  ['targets:\n  - rocky: 9', '2:5 A space after the colon makes this target a mapping. Did you mean "rocky:9"?'],
  [
    'targets:\n  - debian\n  - debian',
    '3:5 The target "debian" is already on line 2. Remove it, or give it a name of its own.',
  ],
  ['targets: [{ imge: a }]', '1:13 Unknown key "imge" in "targets > item 1". Did you mean "image"?'],
  ['targets: [{ vars: {} }]', '1:11 This target names nothing to run on. Give it an image or a family.'],
  ['targets: [12]', '1:11 "targets > item 1" must be text or a mapping, but is 12.'],
  [
    'targets: [debian]\ntargets: [ubuntu]',
    '2:1 The key "targets" is a duplicate of the one on line 1. Remove one of them, or join their contents.',
  ],
])('the file %j', (text, mistake) => {
  expect(mistakeIn(text)).toBe(mistake);
});

test.each([
  ['version: 2', '2:10 This Rolecall reads scenario format 1, not 2. Update Rolecall.'],
  ['network: bridged', '2:10 "network" must be bridge, none or host, but is "bridged". Did you mean "bridge"?'],
  ['init: true', '2:7 "init" must be none or systemd, but is true.'],
  ['become: maybe', '2:9 "become" must be true or false, but is "maybe".'],
  ['vars: [a]', '2:7 "vars" must be a mapping, but is a list.'],
  ['role: ../taks', '2:7 The role "../taks" does not exist. Did you mean "../tasks"?'],
  ['role: .', '2:7 "." is not a role: it has no tasks/main.yml. Name the role\'s own folder.'],
  [
    'playbook: nothing/site.yml',
    '2:11 The playbook "nothing/site.yml" does not exist. Paths are relative to the scenario file.',
  ],
  ['ansible: latest', '2:10 "latest" is not a version of ansible-core. Write it as 2.19, 2.19.4 or supported.'],
  ['hosts: [a, a]', '2:12 The host "a" is listed twice. Give each host its own name.'],
  ['hosts: { a: { group: [web] } }', '2:15 Unknown key "group" in "hosts > a". Did you mean "groups"?'],
  ['hosts: [a, b]\nnetwork: host', "3:10 Several hosts cannot share the engine's own network. Use bridge or none."],
  ['groups: { a: { children: [a] } }', '2:27 The group "a" would be part of itself. Remove this child.'],
  ['prepare: { apt: {} }', '2:10 "prepare" must be a list or text, but is a mapping.'],
  ['prepare: [apt]', '2:11 "prepare > item 1" must be a mapping, but is "apt".'],
  [
    'http: { example.test: {} }',
    '2:9 "example.test" is not a URL that can be answered. Write it in full, as in https://example.test/path. It is not templated.',
  ],
  [
    "http: { 'http://a.test/': { stauts: 200 } }",
    '2:29 Unknown key "stauts" in "http > http://a.test/". Did you mean "status"?',
  ],
  [
    "http: { 'http://a.test/': { status: 20 } }",
    '2:37 "http > http://a.test/ > status" must be at least 100, but is 20.',
  ],
  [
    "http: { 'http://a.test/': { json: 1, body: a } }",
    '2:38 An answer has one body, but this has both json and body. Remove one of them.',
  ],
  [
    "http: { 'http://a.test/': { file: gone } }",
    '2:35 The file "gone" does not exist. Paths are relative to the scenario file.',
  ],
  ['inject: [{ fail: a }]', '2:10 "inject > item 1 > task" is missing. Add it, as text or a number.'],
])('the setting %j', (text, mistake) => {
  expect(mistakeIn(`targets: [debian]\n${text}`)).toBe(mistake);
});

test.each([
  ['pakages: { jq: }', '3:3 Unknown key "pakages" in "expect". Did you mean "packages"?'],
  ['packages: {}', '3:3 The expectation "packages" asserts nothing. Name something under it, or remove it.'],
  [
    'packages: { jq: { verison: 1 } }',
    '3:21 Unknown key "verison" in "expect > packages > jq". Did you mean "version"?',
  ],
  [
    'packages: { jq: { installed: nope } }',
    '3:32 "expect > packages > jq > installed" must be true or false, but is "nope".',
  ],
  [
    'packages: { jq: { installed: false, version: 1 } }',
    '3:48 "jq" has installed: false, so its version cannot be checked. Remove version or installed.',
  ],
  [
    'packages: [jq>=1.6]',
    '3:14 The package "jq>=1.6" must be a package\'s name alone, with any version under `version`.',
  ],
  [
    "packages: { jq: { version: '=>1.6' } }",
    '3:30 Cannot check version of "jq": "=>1.6" is not a version such as 1.6, or a range such as ">=1.6, <2".',
  ],
  [
    'packages: { jq: { version: { min: 1.6 } } }',
    '3:30 Cannot check version of "jq": min and max are for numbers; write a range such as ">=1.6, <2".',
  ],
  [
    'idempotent: stict',
    '3:15 "expect > idempotent" must be strict, true, false, a mapping or a list, but is "stict". Did you mean "strict"?',
  ],
  ['idempotent: { ignored: [a] }', '3:17 Unknown key "ignored" in "expect > idempotent". Did you mean "ignore"?'],
  [
    'recap: {}',
    '3:3 The expectation "recap" asserts nothing. Give it ok, changed, unreachable, failed, skipped, rescued or ignored.',
  ],
  ['recap: { rescue: 1 }', '3:12 Unknown key "rescue" in "expect > recap". Did you mean "rescued"?'],
  ['failure: {}', '3:3 The expectation "failure" asserts nothing. Give it task or message.'],
  ['failure: { task: Instal }', '3:20 There is no task named "Instal". Did you mean "Install"?'],
  ['files: { etc/motd: }', '3:12 The file "etc/motd" must be an absolute path.'],
  ['files: { /a: { mode: 0999 } }', '3:24 Cannot check mode of "/a": "0999" is not a mode in octal, such as 0644.'],
  [
    'files: { /a: { mode: [600, 644] } }',
    '3:24 Cannot check mode of "/a": it has one value, not a list; put a choice of values under one_of.',
  ],
  [
    'files: { /a: { type: directry } }',
    '3:24 Cannot check type of "/a": "directry" is none of file, directory, link, fifo, socket, block, char. Did you mean "directory"?',
  ],
  [
    'files: { /a: { content: { contain: a } } }',
    '3:29 Unknown key "contain" in "expect > files > /a > content". Did you mean "contains"?',
  ],
  [
    'files: { /a: { content: { not: { regx: a } } } }',
    '3:36 Unknown key "regx" in "expect > files > /a > content > not". Did you mean "regex"?',
  ],
  [
    'files: { /a: { content: {} } }',
    '3:27 The expectation "/a > content" asserts nothing. Say what it should be, or remove it.',
  ],
  [
    'files: { /a: { content: } }',
    '3:27 "expect > files > /a > content" must be text, a number, true, false, a list or a mapping, but is empty.',
  ],
  [
    "files: { /a: { contains: '' } }",
    '3:28 Cannot check contains of "/a": contains is given no text, so it asserts nothing.',
  ],
  [
    "files: { /a: { content: { regex: '(' } } }",
    '3:27 Cannot check content of "/a": its regular expression is wrong: missing ), unterminated subpattern at position 0.',
  ],
  [
    'files: { /a: { within: soon } }',
    '3:26 "expect > files > /a > within" must be a time such as 10s, 500ms or 2m, but is "soon".',
  ],
  ['files: { /a: yes please }', '3:16 "expect > files > /a" must be true or false, but is "yes please".'],
  ['ports: [70000]', '3:11 The port "70000" must be a port from 1 to 65535, such as 80 or 53/udp.'],
  ['sysctl: { net.ipv4.ip_forward: }', '3:13 The expectation "net.ipv4.ip_forward" asserts nothing. Give it value.'],
  ['tasks: { Install: }', '3:12 The expectation "Install" asserts nothing. Give it first, second, notified or result.'],
  [
    'tasks: { Install: { when: true } }',
    '3:12 The expectation "Install" asserts nothing. Give it first, second, notified or result.',
  ],
  ['tasks: { Instal: changed }', '3:12 There is no task named "Instal". Did you mean "Install"?'],
  [
    'tasks: { Install: chnged }',
    '3:21 Cannot check first of "Install": "chnged" is none of unreachable, failed, changed, ok, skipped, not_run. Did you mean "changed"?',
  ],
  [
    "tasks: { 'tasks/main.yml:40': changed }",
    '3:12 There is no task at tasks/main.yml:40. Use "Install" or "Restart".',
  ],
  ['tasks: { Set up: changed }', '3:12 There is no task named "Set up". That is a block; name a task here.'],
  [
    'tasks: { Install: { first: ok, within: 1s } }',
    '3:34 Unknown key "within" in "expect > tasks > Install". Use first, second, notified, result, when or no_log.',
  ],
  [
    'tasks: { Install: { second: ok } }\n  idempotent: false',
    '3:31 There is no second run, since idempotent is false. Remove second.',
  ],
  [
    'failure: { message: a }\n  check_mode: true',
    '4:3 check_mode cannot be checked, since no run follows an expected failure. Remove check_mode.',
  ],
  ['blocks: { Setup: { rescued: true } }', '3:13 There is no block named "Setup". Did you mean "Set up"?'],
  [
    'blocks: { Set up: { always: false } }',
    '3:31 The block "Set up" has no always, so always says nothing about it. Name the block that has the always, or remove always.',
  ],
  ['blocks: { Set up: { failed_task: install } }', '3:36 There is no task named "install". Did you mean "Install"?'],
  ['handlers: { Restrat: false }', '3:15 There is no handler named "Restrat". Did you mean "Restart"?'],
  [
    "requests: ['http://a.test/']",
    '3:14 Requests are only seen in a scenario that has http answers. Add an answer for this URL under http.',
  ],
])('the expectation %j', (text, mistake) => {
  expect(mistakeIn(`targets: [debian]\nexpect:\n  ${text}`)).toBe(mistake);
});

test('tabs and legacy encodings are named', () => {
  expect(mistakeIn('targets:\n\t- debian')).toMatch(/^2:1 .*tab/i);
  expect(mistakeIn(Buffer.from('targets: [debian]\nname: café', 'latin1'))).toMatch(/^2:10 .*legacy encoding/);
});

test('a scenario outside any role must name one', () => {
  const file = join(writeTree({ 'a/b/c.yml': 'targets: [debian]' }), 'a/b/c.yml');
  expect(mistakeOf(() => loadScenario(file))).toMatch(/^1:1 The scenario names no role or playbook/);
});
