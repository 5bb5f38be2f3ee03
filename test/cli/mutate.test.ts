/** @module-tag live */
import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import { expect, it } from 'vitest';
import { parse, stringify } from 'yaml';
import { tallyMutants } from '../../src/report/mutation.js';
import { rolecall } from '../support/cli.js';
import { folderWith, offline, runFolder, writeFiles } from '../support/scenario.js';

const SMALL = {
  'tasks/main.yml': `
    - { name: Folder, file: { path: /etc/app, state: directory } }
    - { name: Settings, copy: { content: "port: 80", dest: /etc/app/conf }, notify: Restart }
    - { name: Never, file: { path: /etc/never, state: absent } }
    - debug: { msg: done }`,
  'handlers/main.yml': '- { name: Restart, command: "true" }',
  'scenarios/default.yml': offline('gather_facts: false'),
};

it.each(['embedded', 'ansible'])('lists what no check notices on %s, with its place and a score', async (engine) => {
  const cwd = folderWith(SMALL);
  const reporters = ['json', 'html', 'junit', 'github'].flatMap((name) => ['--reporter', `${name}=${name}.out`]);
  const { exitCode, stdout } = await rolecall(cwd, ['test', '--mutate', '--engine', engine, ...reporters]);
  const read = (name: string) => readFileSync(join(cwd, `${name}.out`), 'utf8');
  expect(exitCode, stdout).toBe(0);
  expect(stdout).toContain(`  tasks/main.yml:2  without "Settings"
      files: { /etc/app/conf: { exists: true } }
  tasks/main.yml:2  without the notify of "Settings"
      handlers: { Restart: { ran: true } }
Mutation score 33.3%: 1 of 3 mutants caught.`);
  expect(stdout).toContain('1 passed, 0 failed');
  const { results, mutationScore } = JSON.parse(read('json'));
  const statuses = results.slice(1).map(({ mutantOutcome }) => mutantOutcome.status);
  expect([mutationScore, ...statuses]).toEqual([33.3, 'caught', 'survived', 'survived', 'idle']);
  expect(read('html')).toMatch(
    /class="line partial" id="source-\d-2">.*?<small>mutant survived, notify mutant survived/,
  );
  expect(read('junit')).toContain('Mutation score 33.3%');
  expect(read('github')).toMatch(/^::warning file=tasks\/main.yml,line=2,title=Not tested::/m);
});

it('shards and merges, and fails below --min-mutation-score', async () => {
  const cwd = folderWith(SMALL);
  for (const index of [1, 2]) {
    const shard = await rolecall(cwd, [
      'test',
      '--mutate',
      '--shard',
      `${index}/2`,
      '--reporter',
      `json=parts/${index}.json`,
    ]);
    expect(shard.exitCode, shard.all).toBe(0);
  }
  const merged = (least: string) => rolecall(cwd, ['merge', 'parts', '--min-mutation-score', least]);
  expect(await merged('33')).toMatchObject({ exitCode: 0, stdout: expect.stringContaining('1 of 3 mutants') });
  expect(await merged('34')).toMatchObject({ exitCode: 1, stdout: expect.stringContaining('33.3% is below') });
  expect((await rolecall(cwd, ['test', '--min-mutation-score', '34'])).exitCode).toBe(1);
  expect((await rolecall(cwd, ['list', '--mutate'])).stdout).toContain('debian12; 4 mutants');
});

it('runs no mutant of a role that fails as it is, and fails in a shard that holds only mutants', async () => {
  const cwd = folderWith({ ...SMALL, 'scenarios/default.yml': offline('expect: { files: [/etc/missing] }') });
  const whole = await rolecall(cwd, ['test', '--mutate']);
  expect([whole.exitCode, /Mutation score/.test(whole.stdout)]).toEqual([1, false]);
  expect(whole.stdout).toContain('0 passed, 1 failed');
  expect(await rolecall(cwd, ['test', '--mutate', '--shard', '2/2'])).toMatchObject({
    exitCode: 1,
    stdout: expect.stringContaining('does not pass as it is'),
  });
});

it('suggests for each survivor an expectation that passes on the role and catches the mutant', async () => {
  const cwd = folderWith({
    'tasks/main.yml': `
      - package: { name: rolecall-app }
      - user: { name: deploy }
      - { lineinfile: { path: /etc/login.defs, line: "A: 'yes' # b" }, notify: Restart }
      - { replace: { path: /etc/login.defs, regexp: '^UMASK.*\\n' }, notify: Restart }
      - file: { path: /etc/issue, mode: "0600" }
      - file: { path: /etc/issue.net, state: absent }
      - file: { src: /bin/sh, dest: /usr/local/bin/shell, state: link }
      - { name: "Mark {{ 1 }}", command: touch /etc/marked, args: { creates: /etc/marked } }`,
    'handlers/main.yml': '- { name: Restart, command: "true" }',
    'scenarios/default.yml': offline('gather_facts: false'),
  });
  const { survivors } = tallyMutants((await runFolder(cwd, { mutate: true })).results);
  const suggestions = survivors.map(({ suggestion }) => Object.entries(parse(suggestion))[0]);
  expect(suggestions.map(([section]) => section).join(' ')).toBe(
    'packages users files tasks files tasks files files symlinks tasks',
  );
  // Two may be about one file, so they go into two scenarios.
  for (const [name, part] of [
    ['default', suggestions.slice(0, 4)],
    ['other', suggestions.slice(4)],
  ]) {
    const all = {};
    for (const [section, entries] of part) all[section] = { ...all[section], ...entries };
    const text = stringify({ gather_facts: false, expect: all }, { version: '1.1' });
    writeFiles(cwd, { [`scenarios/${name}.yml`]: offline(text) });
  }
  expect(await runFolder(cwd, { minMutationScore: 100 })).toMatchObject({ passed: true, mutationScore: 100 });
});
