import { expect, it } from 'vitest';
import { rolecall } from '../support/cli.js';
import { commitAll, git } from '../support/git.js';
import { type Files, failedChecks, folderWith, offline, writeFiles } from '../support/scenario.js';

function released(old: Files, now: Files) {
  const cwd = folderWith({ 'scenarios/default.yml': offline('gather_facts: false'), ...old });
  commitAll(cwd, 'v1');
  writeFiles(cwd, now);
  return cwd;
}

async function compare(cwd: string, ...args: string[]) {
  const { exitCode, stdout } = await rolecall(cwd, ['compare', 'v1', '--reporter', 'json', ...args]);
  const [fresh, upgrade] = JSON.parse(stdout).results;
  return { exitCode, fresh, upgrade };
}

const listed = (result) =>
  result.comparison.differences.map(({ change, area, subject, detail }) => `${change} ${area} ${subject}: ${detail}`);

it('shows what differs on the host and in the interface, and what an upgrade leaves behind', {
  tags: 'live',
}, async () => {
  const cwd = released(
    {
      'scenarios/default.yml': offline('gather_facts: false\ninit: systemd'),
      'defaults/main.yml': 'app_port: 80\napp_banner: Welcome\napp_legacy: true\n',
      'tasks/main.yml': `
        - apt: { name: [rolecall-demo=1.0-1, rolecall-daemon] }
        - user: { name: app, shell: /bin/sh, create_home: false }
        - copy: { content: "port {{ app_port }}\\n", dest: /etc/app.conf }
        - copy: { content: old, dest: /etc/legacy.conf }
        - file: { src: /usr/bin/true, dest: /usr/local/bin/app, state: link }`,
    },
    {
      'defaults/main.yml': 'app_port: 8080\napp_greeting: Welcome\n',
      'tasks/main.yml': `
        - apt: { name: [rolecall-demo=2.0-1, rolecall-daemon] }
        - user: { name: app, shell: /bin/bash, create_home: false }
        - copy: { content: "port {{ app_port }}\\n", dest: /etc/app.conf }
        - file: { src: /usr/bin/false, dest: /usr/local/bin/app, state: link }
        - service: { name: rolecall-daemon, state: started }`,
    },
  );
  const before = [git(cwd, 'status', '--porcelain'), git(cwd, 'diff'), git(cwd, 'worktree', 'list')];
  const { exitCode, fresh, upgrade } = await compare(cwd);
  expect(listed(fresh)).toEqual([
    'renamed default app_banner: to app_greeting',
    'removed default app_legacy: true',
    'changed default app_port: was 80; is 8080',
    'changed package rolecall-demo: was 1.0-1; is 2.0-1',
    expect.stringMatching(/^changed user app: was .*\/bin\/sh; is .*\/bin\/bash$/),
    'added service rolecall-daemon: running, not enabled',
    'changed file /etc/app.conf: ',
    'removed file /etc/legacy.conf: file 0644 root:root',
    expect.stringMatching(/^changed link \/usr\/local\/bin\/app: was link to \/usr\/bin\/true/),
  ]);
  expect(fresh.comparison.differences[6].diff).toEqual({ before: 'port 80\n', after: 'port 8080\n' });
  expect(upgrade.runs.map((run) => run.phase)).toEqual(['baseline', 'converge', 'idempotence']);
  expect(listed(upgrade)).toEqual(['left behind file /etc/legacy.conf: file 0644 root:root']);
  expect(exitCode).toBe(0);
  expect([git(cwd, 'status', '--porcelain'), git(cwd, 'diff'), git(cwd, 'worktree', 'list')]).toEqual(before);
});

it('finds a regression that only an upgraded host has', { tags: 'live' }, async () => {
  const cwd = released(
    { 'tasks/main.yml': '- copy: { content: old, dest: /etc/app.conf }\n' },
    {
      'tasks/main.yml': '- copy: { content: new, dest: /etc/app.conf, force: false }\n',
      'scenarios/default.yml': offline(
        'gather_facts: false\nexpect: { files: { /etc/app.conf: { content: new } }, recap: { changed: 1 } }',
      ),
    },
  );
  const { exitCode, fresh, upgrade } = await compare(cwd);
  expect([exitCode, failedChecks(fresh), failedChecks(upgrade)]).toEqual([1, [], ['file /etc/app.conf']]);
});

it('passes under --fail-on-change only while nothing differs', { tags: 'live' }, async () => {
  const cwd = released(
    { 'tasks/main.yml': '- apt: { name: rolecall-demo }\n- copy: { content: a, dest: /etc/a }\n' },
    {},
  );
  const same = await rolecall(cwd, ['compare', 'v1', '--fail-on-change']);
  expect([same.exitCode, same.stdout]).toEqual([0, expect.stringContaining('no difference')]);
  writeFiles(cwd, {
    'tasks/main.yml': '- apt: { name: rolecall-demo }\n- copy: { content: a, dest: /etc/a, mode: "0600" }\n',
  });
  const changed = await rolecall(cwd, ['compare', 'v1', '--fail-on-change']);
  expect([changed.exitCode, changed.stdout]).toEqual([
    1,
    expect.stringMatching(/changed +file +\/etc\/a +was file 0644/),
  ]);
});

it('says so when the old role does not converge', { tags: 'live' }, async () => {
  const { exitCode, upgrade } = await compare(
    released({ 'tasks/main.yml': '- fail:\n' }, { 'tasks/main.yml': '- debug:\n' }),
  );
  expect([exitCode, upgrade.warnings[0].message]).toEqual([0, expect.stringContaining('no upgrade was tested')]);
});

it('refuses an unknown ref', async () => {
  const { exitCode, stderr } = await rolecall(released({ 'tasks/main.yml': '- debug:\n' }, {}), ['compare', 'v9']);
  expect([exitCode, stderr]).toEqual([2, expect.stringContaining('no commit "v9"')]);
});
