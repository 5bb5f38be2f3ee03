/** @module-tag live */
import { expect, it } from 'vitest';
import { folderWith, offline, runFolder } from '../support/scenario.js';

const TASKS = `
  - name: Sound
    block:
      - { name: Write, copy: { content: a, dest: /etc/a } }
      - { name: Elsewhere, debug: {}, when: false }
    rescue:
      - debug: { msg: rolled back }
    always:
      - debug: { msg: done }
  - name: Re-raising
    block:
      - { name: Deploy, debug: {} }
    rescue:
      - fail: { msg: rolled back }
  - name: Broken rescue
    block:
      - { name: Measure, command: echo 1, register: measured, changed_when: false }
      - { name: Derive, set_fact: { size: 1 } }
    rescue:
      - debug: { msg: "{{ measured is failed or size }}" }
  - name: Stale lock
    block:
      - { name: Work, debug: {} }
    rescue:
      - file: { path: /etc/lock, state: touch }
  - command: test ! -e /etc/lock
    changed_when: false`;

it('fails each task of each rescued block in turn, and catches a broken rescue and a role that cannot recover', async () => {
  const cwd = folderWith({ 'tasks/main.yml': TASKS, 'scenarios/default.yml': offline('gather_facts: false') });
  const report = await runFolder(cwd, { faults: true });
  const rows = report.results.map(({ fault, status, checks }) => [
    fault?.task,
    status,
    ...checks.filter(({ kind }) => kind === 'fault').map((check) => (check.skipped ? check.actual : check.passed)),
  ]);
  expect(rows).toEqual([
    [undefined, 'passed'],
    ['Write', 'passed', true, true, true],
    ['Elsewhere', 'passed', 'not reached'],
    ['Deploy', 'passed', true, 'none', true],
    ['Measure', 'passed', true, 'none', true],
    ['Derive', 'failed', false, 'none', true],
    ['Work', 'failed', true, 'none', false],
  ]);
  expect(report.passed).toBe(false);
});
