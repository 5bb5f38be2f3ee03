/** @module-tag live */
import { describe, expect, test } from 'vitest';
import { failedChecks, runRole } from '../support/scenario.js';

const unit = (name: string, command: string, more = '') =>
  `- copy: ${JSON.stringify({
    dest: `/etc/systemd/system/${name}.service`,
    content: `[Service]\nExecStart=/bin/sh -c "${command}"\n${more}\n`,
  })}\n`;
const start = (name: string) => `- systemd_service: { name: ${name}, state: started }\n`;
const dying = (seconds: number) => `sleep ${seconds}; echo cannot read my settings; exit 1`;
const ONE_RUN = 'expect: { idempotent: false }';
const run = (tasks: string, scenario = ONE_RUN, engine = undefined, files = {}) =>
  runRole({ 'tasks/main.yml': tasks, ...files }, `init: systemd\ngather_facts: false\n${scenario}`, { engine });
const failure = (result, subject = undefined) =>
  result.checks.find((check) => !check.passed && (subject ?? check.subject) === check.subject);
const textOf = (check) => check.evidence.map(({ text }) => text).join('\n');

describe('a service that the role started', () => {
  test.each(['embedded', 'ansible'])('fails the job with its journal when it dies, on %s', async (engine) => {
    const result = await run(unit('brief', dying(0.7)) + start('brief'), ONE_RUN, engine);
    expect(failedChecks(result)).toEqual(['service_stable brief.service']);
    expect(failure(result).evidence[0].location).toMatchObject({ file: 'tasks/main.yml', line: 2 });
    expect(textOf(failure(result))).toContain('cannot read my settings');
  });

  test('counts however it was started, and when systemd brings it back', async () => {
    const tasks = [
      unit('looping', dying(0.1), 'Restart=always\nStartLimitInterval=0'),
      unit('gone', dying(0.1)),
      unit('sound', 'sleep 600'),
      '- { command: systemctl start looping gone sound, changed_when: false }\n- wait_for: { timeout: 1 }\n',
    ];
    const result = await run(tasks.join(''));
    expect(failedChecks(result)).toEqual(['service_stable gone.service', 'service_stable looping.service']);
    expect(failure(result, 'looping.service').actual).toContain('systemd had to restart it');
  });

  test('passes when it lives, and the role is not blamed for what it stopped, rescued or never started', async () => {
    const prepare = (unit('earlier', dying(0.2), 'Restart=always\nStartLimitInterval=0') + start('earlier'))
      .concat('- wait_for: { timeout: 1 }\n')
      .replace(/^- /gm, '  - ');
    const tasks = [
      unit('sound', 'sleep 600') + start('sound'),
      unit('stopped', dying(0.1)) + start('stopped'),
      '- wait_for: { timeout: 1 }\n- systemd_service: { name: stopped, state: stopped }\n',
      unit('refusing', 'exit 1', 'Type=forking'),
      '- { block: [systemd_service: { name: refusing, state: started }], rescue: [debug: {}] }\n',
    ];
    const result = await run(tasks.join(''), `prepare:\n${prepare}${ONE_RUN}`);
    expect(result.status).toBe('passed');
    expect(result.checks.filter(({ kind }) => kind === 'service_stable')).toMatchObject([{ subject: 'sound.service' }]);
  });

  test('must live as long as the scenario says', async () => {
    const result = await run(
      unit('slow', dying(4)) + start('slow'),
      'expect: { services_stable_for: 60s, idempotent: false }',
    );
    expect(failure(result)).toMatchObject({ subject: 'slow.service', expected: 'it stays up for 60s from its start' });
  });

  test('is not waited for at 0, and the second run then shows why it had to start it again', async () => {
    const tasks = `${unit('brief', dying(0.1)) + start('brief')}- wait_for: { timeout: 1 }\n`;
    const result = await run(tasks, 'expect: { services_stable_for: 0 }');
    expect(failedChecks(result)).toEqual(['idempotent idempotence']);
    expect(textOf(failure(result))).toContain('cannot read my settings');
  });
});

test.each(['embedded', 'ansible'])('a journal hides what no_log tasks used, on %s', async (engine) => {
  const tasks = [
    '- { template: { src: env.j2, dest: /etc/app.env }, no_log: true }\n',
    '- { shell: "echo {{ item }} >> /etc/app.keys", loop: [first-k3y, second-k3y], no_log: true }\n',
    unit('leaky', 'cat /etc/app.keys; . /etc/app.env; echo login as bob:$$PASS refused; sleep 0.2; exit 1'),
    start('leaky'),
  ];
  const result = await run(tasks.join(''), `vars: { password: hunter2 }\n${ONE_RUN}`, engine, {
    'templates/env.j2': 'PASS={{ password }}\n',
  });
  expect(textOf(failure(result))).toContain('********\n********\nlogin as bob:******** refused');
  expect(JSON.stringify(result)).not.toMatch(/hunter2|k3y/);
});
