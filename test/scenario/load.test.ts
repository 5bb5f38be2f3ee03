import { join } from 'node:path';
import { describe, expect, test } from 'vitest';
import { toJson } from '../../src/python/convert.js';
import { defaultScenario, loadScenario, targetsFromPlatforms } from '../../src/scenario/load.js';
import { encryptVault } from '../../src/yaml/vault.js';
import { writeTree } from './tree.js';

function load(text: string | Buffer, files = {}) {
  const root = writeTree({ 'tasks/main.yml': '[]', 'scenarios/first.yaml': text, ...files });
  return { root, scenario: loadScenario(join(root, 'scenarios/first.yaml')) };
}

test('only targets is required', () => {
  const { root, scenario } = load('targets: [ubuntu]\nvars:\nexpect:\n');
  expect(scenario).toMatchObject({
    name: 'first',
    role: root,
    targets: [{ name: 'ubuntu', image: { family: 'ubuntu' }, init: 'none' }],
    hosts: [{ name: 'instance', groups: [] }],
    network: 'bridge',
    become: false,
    gatherFacts: true,
    expect: { entries: [] },
  });
});

test('reads every setting', () => {
  const { root, scenario } = load(
    `version: 1
name: 1.10
playbook: site.yml
init: systemd
targets:
  - rocky:9
  - { name: ours, image: example/base:1, init: none, vars: { a: 0644 } }
  - { name: old, family: "ubuntu:20.04" }
hosts: { web1: { groups: web, vars: { n: 1 } }, db1: }
groups: { site: { children: [web], vars: { b: no } } }
network: none
become: yes
gather_facts: no
extra_vars: { c: 1.10 }
tags: a, b
skip_tags: [c]
ansible: [2.20, "2.16"]
env: { LEVEL: 010 }
requirements: needs.yml
prepare: [{ ping: }]
verify: site.yml
inject: [{ task: Install, fail: down, rc: 2, stderr: oops, times: 1 }]
`,
    { 'scenarios/site.yml': '- hosts: all', 'scenarios/needs.yml': '[]' },
  );
  expect(scenario).toMatchObject({
    name: '1.10',
    playbook: join(root, 'scenarios/site.yml'),
    targets: [
      { name: 'rocky:9', image: { family: 'rocky', version: '9' }, init: 'systemd' },
      { name: 'ours', image: { image: 'example/base:1' }, init: 'none', vars: new Map([['a', 420]]) },
      { name: 'old', image: { family: 'ubuntu', version: '20.04' } },
    ],
    hosts: [{ name: 'web1', groups: ['web'], vars: new Map([['n', 1]]) }, { name: 'db1' }],
    groups: new Map([['site', { children: ['web'], vars: new Map([['b', false]]) }]]),
    network: 'none',
    become: true,
    gatherFacts: false,
    tags: ['a', 'b'],
    skipTags: ['c'],
    ansible: ['2.20', '2.16'],
    env: { LEVEL: '010' },
    requirements: [join(root, 'scenarios/needs.yml')],
    prepare: { tasks: [new Map([['ping', null]])] },
    verify: { file: join(root, 'scenarios/site.yml') },
    inject: [{ task: 'Install', message: 'down', rc: 2, stderr: 'oops', times: 1, location: { line: 22 } }],
  });
  expect(toJson(scenario.extraVars)).toEqual({ c: 1.1 });
});

test('hosts may be a list', () => {
  const { hosts } = load('targets: debian\nhosts: [a, { name: b, groups: [g] }]').scenario;
  expect(hosts).toMatchObject([{ name: 'a' }, { name: 'b', groups: ['g'] }]);
});

test('reads http answers', () => {
  const { root, scenario } = load(
    `targets: [debian]
http:
  https://a.test/json: { json: { tag: "{{ as typed }}", n: 1.0 } }
  https://a.test/file: { file: yq, headers: { content-type: a/b } }
  https://a.test/old: { redirect: /json }
  https://a.test/two: [{ method: post, status: 201, text: 1.10 }, { status: 404 }]
`,
    { 'scenarios/yq': '' },
  );
  expect(scenario.http.map(({ body, ...rest }) => ({ ...rest, body: 'file' in body ? body : String(body) }))).toEqual([
    {
      url: 'https://a.test/json',
      status: 200,
      headers: { 'Content-Type': 'application/json' },
      body: '{"tag": "{{ as typed }}", "n": 1.0}',
    },
    {
      url: 'https://a.test/file',
      status: 200,
      headers: { 'content-type': 'a/b' },
      body: { file: join(root, 'scenarios/yq') },
    },
    { url: 'https://a.test/old', status: 302, headers: { Location: '/json' }, body: '' },
    {
      url: 'https://a.test/two',
      method: 'POST',
      status: 201,
      headers: { 'Content-Type': 'text/plain; charset=utf-8' },
      body: '1.10',
    },
    { url: 'https://a.test/two', status: 404, headers: {}, body: '' },
  ]);
});

test('vault values open with the password file that the scenario names', () => {
  const vault = encryptVault(Buffer.from('hush'), Buffer.from('pass')).replace(/^/gm, '    ');
  const text = `targets: [debian]\nvault_password_file: key\nvars:\n  secret: !vault |\n${vault}`;
  expect(toJson(load(text, { 'scenarios/key': 'pass\n' }).scenario.vars)).toEqual({ secret: 'hush' });
});

describe('files as people save them', () => {
  const clean = 'name: café\ntargets: [debian]\nbecome: true\nexpect:\n  packages:\n    jq: { version: 1.10 }\n';
  const utf16 = Buffer.from(`\ufeff${clean}`, 'utf16le');
  test.each([
    ['clean', clean],
    ['a byte-order mark', `\ufeff${clean}`],
    ['CRLF', clean.replaceAll('\n', '\r\n')],
    ['UTF-16LE', utf16],
    ['UTF-16BE', Buffer.from(utf16).swap16()],
    ['yes', clean.replace('true', 'yes')],
    ['document markers', `---\n${clean}...\n`],
    ['an alias', `x-version: &v 1.10\n${clean.replace('1.10', '*v')}`],
    ['a merge key', `x-jq: &jq { version: 1.10 }\n${clean.replace('version: 1.10', '<<: *jq')}`],
  ])('%s', (_, text) => {
    expect(load(text).scenario).toMatchObject({
      name: 'café',
      become: true,
      expect: { entries: [{ subject: 'jq', fields: { version: { text: '1.10' } } }] },
    });
  });
});

describe('a role with no scenario', () => {
  const role = (platforms: string) => writeTree({ 'meta/main.yml': `galaxy_info:\n  platforms: ${platforms}` });

  test('has a target for each platform with a family', () => {
    const platforms = `[{ name: FreeBSD }, { name: EL, versions: [7, "8", 9] }, { name: Ubuntu, versions: [focal, jammy] },
      { name: Debian, versions: [jessie] }, { name: Fedora, versions: all }]`;
    expect(targetsFromPlatforms(role(platforms)).map(({ name }) => name)).toEqual([
      'rocky:9',
      'ubuntu:22.04',
      'fedora',
    ]);
  });

  test.each([
    ['[{ name: Ubuntu, versions: [all] }]', 'ubuntu', 'from the platforms'],
    ['[]', 'debian', 'names no platform'],
  ])('with platforms %s runs on %s, and says why', (platforms, name, reason) => {
    const { targets, notes } = defaultScenario(role(platforms));
    expect(targets).toMatchObject([{ name }]);
    expect(notes[0]?.message).toMatch(new RegExp(`runs on ${name}.*${reason}`));
  });
});
