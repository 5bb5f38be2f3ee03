/** @module-tag live */
import { existsSync, readFileSync } from 'node:fs';
import { join } from 'node:path';
import { expect, test } from 'vitest';
import { folderWith } from '../support/scenario.js';
import { lean, PATIENTLY, startRun, statusesIn } from './running.js';

const HANG = '[{ command: sleep 600 }]';
const ROLE = {
  'tasks/main.yml': `
    - command: sleep 600
      when: hang | default(false)
    - shell: test ! -e /ran || exec sleep 600; touch /ran
      when: hang_again | default(false)
    - debug:`,
};

const PHASES = {
  prepare: `prepare: ${HANG}`,
  converge: 'vars: { hang: true }',
  idempotence: 'vars: { hang_again: true }',
  'a check': 'expect: { idempotent: false, commands: [sleep 600] }',
  verify: `expect: { idempotent: false }\nverify: ${HANG}`,
};

test.each([
  ['SIGINT', 'prepare', 'embedded', 1],
  ['SIGTERM', 'converge', 'embedded', 3],
  ['SIGINT', 'idempotence', 'embedded', 1],
  ['SIGINT', 'a check', 'embedded', 2],
  ['SIGTERM', 'verify', 'embedded', 1],
  ['SIGTERM', 'prepare', 'ansible', 1],
  ['SIGINT', 'converge', 'ansible', 2],
  ['SIGTERM', 'a check', 'ansible', 1],
  ['SIGINT', 'converge', 'both', 1],
] as const)('%s in %s on the %s engine, with %i hosts, removes all', async (signal, phase, engine, hosts) => {
  const names = ['a', 'b', 'c'].slice(0, hosts);
  const cache = folderWith({});
  const folder = folderWith({ ...ROLE, 'scenarios/hangs.yml': lean(`hosts: [${names}]\n${PHASES[phase]}`) });
  const run = startRun(folder, ['--engine', engine], phase === 'prepare' ? { ROLECALL_CACHE_DIR: cache } : {});
  await run.reaches('sleep 600');
  run.process.kill(signal);

  const { exitCode, report } = await run.ended();
  expect(exitCode).toBe(130);
  expect(report).toMatchObject({ passed: false, interrupted: true, results: [{ error: { kind: 'interrupted' } }] });
  expect(existsSync(join(cache, 'prepare'))).toBe(false);
});

test.each([
  ['SIGINT', 'hosts: [a, b, c]'],
  ['SIGTERM', 'init: systemd'],
] as const)('%s while containers start (%s) removes all', async (signal, setting) => {
  const run = startRun(folderWith({ ...ROLE, 'scenarios/hangs.yml': lean(`${setting}\n${PHASES.converge}`) }));
  await expect.poll(run.containers, { ...PATIENTLY, interval: 5 }).not.toEqual([]);
  run.process.kill(signal);
  expect(await run.ended()).toMatchObject({ exitCode: 130, report: { passed: false, interrupted: true } });
});

test('jobs that had finished are reported, and those that had not begun are counted', async () => {
  const folder = folderWith({
    ...ROLE,
    'scenarios/a.yml': lean(),
    'scenarios/b.yml': lean(PHASES.converge),
    'scenarios/c.yml': lean(),
  });
  const run = startRun(folder, ['--jobs', '1']);
  await run.reaches('sleep 600');
  run.process.kill('SIGINT');

  const { exitCode, output, report } = await run.ended();
  expect([exitCode, statusesIn(report), report.notRun]).toEqual([130, { a: 'passed', b: 'error' }, 1]);
  expect(output).toMatch(/^PASS +a > debian12/m);
});

function isAlive(pid: number) {
  try {
    return !/\) Z /.test(readFileSync(`/proc/${pid}/stat`, 'utf8'));
  } catch {
    return false;
  }
}

const WAITS = 'sleep 600 & echo $! > $PID_FILE.new; mv $PID_FILE.new $PID_FILE; wait';
const ON_THE_CONTROLLER = {
  'a pipe lookup': `- { name: Wait, debug: { msg: "{{ lookup('pipe', '${WAITS}') }}" }, ignore_errors: true }`,
  'a lines lookup': `- { name: Wait, debug: {}, with_lines: ["${WAITS}"] }`,
  'a local task': `- { name: Wait, shell: "${WAITS}", delegate_to: localhost }`,
};

test.each([
  ['SIGINT', 'a pipe lookup', 'embedded'],
  ['SIGTERM', 'a lines lookup', 'embedded'],
  ['SIGTERM', 'a local task', 'embedded'],
  ['SIGINT', 'a pipe lookup', 'ansible'],
] as const)('%s ends %s on the %s engine, with what it started', async (signal, what, engine) => {
  const folder = folderWith({ 'tasks/main.yml': ON_THE_CONTROLLER[what], 'scenarios/default.yml': lean() });
  const file = join(folder, 'pid');
  const run = startRun(folder, ['--engine', engine], { PID_FILE: file });
  await expect.poll(() => existsSync(file), PATIENTLY).toBe(true);
  run.process.kill(signal);

  expect(await run.ended()).toMatchObject({ exitCode: 130, report: { interrupted: true } });
  await expect.poll(() => isAlive(Number(readFileSync(file, 'utf8'))), { timeout: 10_000 }).toBe(false);
});

test('--timeout ends a lookup that never does', async () => {
  const folder = folderWith({ 'tasks/main.yml': ON_THE_CONTROLLER['a pipe lookup'], 'scenarios/default.yml': lean() });
  const { exitCode, output } = await startRun(folder, ['--timeout', '4s'], { PID_FILE: join(folder, 'pid') }).ended();
  expect(output).toContain('The job was stopped after 4');
  expect(exitCode).toBe(3);
});
