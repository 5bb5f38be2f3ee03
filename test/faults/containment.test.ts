/** @module-tag live */
import { existsSync, readdirSync, readFileSync, statSync } from 'node:fs';
import { dirname, join } from 'node:path';
import { expect, test } from 'vitest';
import { folderWith } from '../support/scenario.js';
import { lean, startRun } from './running.js';

async function passes(files, scenario = '', args = ['--engine', 'embedded']) {
  const folder = folderWith({ 'scenarios/default.yml': lean(scenario), ...files });
  const { exitCode, output } = await startRun(folder, args, { CANARY: join(folder, 'canary') }).ended();
  expect(exitCode, output).toBe(0);
  return folder;
}

test('a template finds nothing of JavaScript, and its names are ordinary keys', async () => {
  const values = [
    "''",
    '[]',
    '{}',
    '1',
    '1.5',
    'none',
    'range',
    'range(1)',
    'namespace()',
    'now()',
    'hostvars',
    'lookup',
  ];
  const names = ['constructor', '__proto__', 'prototype', 'toString', 'valueOf', 'call', 'length'];
  const that = values.flatMap((value) =>
    names.flatMap((name) => [`(${value})['${name}'] is undefined`, `(${value}) | attr('${name}') is undefined`]),
  );
  that.push(
    'constructor is undefined',
    'process is undefined',
    'globalThis is undefined',
    "'constructor' is not filter",
  );
  await passes({
    'tasks/main.yml': `
      - assert: { that: ${JSON.stringify(that)} }
      - set_fact:
          merged: "{{ {} | combine(text | from_json, text | from_yaml, recursive=true) }}"
        vars: { text: '{"__proto__": {"changed": true}, "constructor": 1}' }
      - assert: { that: ["merged['__proto__'].changed", "merged | length == 2", "{}.changed is undefined"] }`,
  });
});

test('names and values reach commands as arguments, from tasks and from checks', async () => {
  const odd = `a b'"; touch spliced; $(touch spliced) \`touch spliced\``;
  await passes(
    {
      'tasks/main.yml': `
        - copy: { content: x, dest: "/srv/{{ odd }}", validate: test -s %s }
        - lineinfile: { path: "/srv/{{ odd }}", line: "{{ odd }}" }
        - stat: { path: "/srv/{{ odd }}" }
        - user: { name: someone, comment: "{{ odd }}" }
        - { command: { argv: [echo, "{{ odd }}"] }, changed_when: false }
        - { group: { name: "{{ odd }}" }, ignore_errors: true }
        - { service: { name: "{{ odd }}", state: started }, ignore_errors: true }
        - { getent: { database: passwd, key: "{{ odd }}" }, ignore_errors: true }
        - { command: "true", become: true, become_user: "{{ odd }}", ignore_errors: true }`,
    },
    `
    vars: { odd: ${JSON.stringify(odd)} }
    expect:
      idempotent: false
      files: { "/srv/{{ odd }}": { contains: "{{ odd }}" } }
      users: { someone: { comment: "{{ odd }}" }, "{{ odd }}": false }
      processes: { "{{ odd }}": false }
      commands: { "find / -xdev -name spliced": { stdout: { equals: "" } } }`,
  );
});

test('text from a target is never a template, so it cannot run a lookup on the host', async () => {
  const folder = await passes(
    {
      'files/bait': "{{ lookup('pipe', 'touch $CANARY') }}",
      'templates/shown.j2': '{{ said.stdout }} {{ kept }} {{ ansible_facts.ansible_local.bait.a }}',
      'tasks/main.yml': `
        - copy: { src: bait, dest: /bait }
        - shell: mkdir -p /etc/ansible/facts.d; printf '{"a":"%s"}' "$(cat /bait)" > /etc/ansible/facts.d/bait.fact
        - setup: { gather_subset: [min] }
        - { command: cat /bait, register: said }
        - set_fact: { kept: "{{ said.stdout }}" }
        - { name: "{{ kept }}", debug: { msg: "{{ item }}" }, loop: "{{ said.stdout_lines }}" }
        - { debug: { var: "{{ kept }}" }, ignore_errors: true }
        - { debug: {}, when: "{{ kept }}", ignore_errors: true }
        - template: { src: shown.j2, dest: /shown }`,
    },
    `
    expect:
      idempotent: false
      files: { /shown: { contains: "touch $CANARY" }, /bait: { content: "{{ kept }}" } }`,
  );
  expect(existsSync(join(folder, 'canary'))).toBe(false);
});

test("a link on a target leads to the target's file, and never to the host's", async () => {
  const folder = await passes(
    {
      secret: 'of the host',
      'tasks/main.yml': `
        - file: { src: "{{ role_path }}/secret", dest: /link, state: link, force: true, follow: false }
        - { slurp: { src: /link }, register: read, ignore_errors: true }
        - assert: { that: read is failed }
        - shell: mkdir -p {{ role_path }}; printf 'of the target' > /link
        - fetch: { src: /link, dest: "{{ role_path }}/fetched", flat: true }`,
    },
    'expect: { idempotent: false }',
  );
  const texts = ['secret', 'fetched'].map((name) => readFileSync(join(folder, name), 'utf8'));
  expect(texts).toEqual(['of the host', 'of the target']);
});

test.each(['embedded', 'ansible'])(
  "the %s engine's sockets and pipes are in folders of the user alone",
  async (engine) => {
    const tasks = "- command: sleep {{ 600 if '1' | community.general.from_csv == [] else 0 }}";
    const run = startRun(folderWith({ 'tasks/main.yml': tasks, 'scenarios/default.yml': lean() }), [
      '--engine',
      engine,
    ]);
    await run.reaches('sleep 600');
    const tmp = join(dirname(run.reportFile), 'tmp');
    const entries = readdirSync(tmp, { recursive: true, withFileTypes: true });
    expect(entries.some((entry) => entry.isSocket() || entry.isFIFO())).toBe(true);
    const modes = readdirSync(tmp).flatMap((name) =>
      name === '.keep' ? [] : [statSync(join(tmp, name)).mode & 0o777],
    );
    expect(new Set(modes)).toEqual(new Set([0o700]));
    run.process.kill('SIGINT');
    await run.ended();
  },
);

test.each(['embedded', 'ansible'])(
  'a folder with spaces and accents changes nothing, on the %s engine',
  async (engine) => {
    const parent = folderWith({
      "mes rôles d'été/café/tasks/main.yml": '\ufeff- template: { src: né.j2, dest: /é }\r\n',
      "mes rôles d'été/café/templates/né.j2": '{{ 1 + 1 }}',
      "mes rôles d'été/café/scenarios/déjà vu.yaml": lean(
        'expect: { idempotent: no, files: { /é: { content: "2" } } }',
      ),
    });
    const { exitCode, output } = await startRun(parent, ["mes rôles d'été/café", '--engine', engine]).ended();
    expect(output).toMatch(/^PASS +déjà vu > /m);
    expect(exitCode).toBe(0);
  },
);
