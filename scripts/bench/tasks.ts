import assert from 'node:assert/strict';
import type { TaskRecord } from '../../src/model/events.js';
import { amount, atMost, mean, median, REPEATS, repeat, type Section } from './figures.js';
import { roleWith, timedTest } from './processes.js';

/** Tasks that change something at most once. */
export const QUIET_TASKS = {
  file: 'file: { path: /srv/app, state: directory, owner: root, mode: "0755" }',
  stat: 'stat: { path: /etc/passwd }',
  copy: 'copy: { src: motd, dest: /etc/motd, mode: "0644" }',
  template: 'template: { src: app.conf.j2, dest: /etc/app.conf, mode: "0644" }',
  lineinfile: 'lineinfile: { path: /etc/login.defs, regexp: "^UMASK", line: UMASK 027 }',
  user: 'user: { name: deploy, shell: /bin/sh }',
  group: 'group: { name: operators }',
  package: 'package: { name: [sudo, procps] }',
};
export const QUIET_FILES = {
  'files/motd': 'Welcome.\n',
  'templates/app.conf.j2': '{% for port in [80, 443] %}\nlisten {{ inventory_hostname }}:{{ port }}\n{% endfor %}\n',
};

function tasksNamed(name: string, action: string, count: number): string {
  return `- name: ${name}\n  ${action}\n`.repeat(count);
}

/** The tasks of each of several runs, by name. */
async function tasksOfRuns(role: string, phase: string): Promise<(name: string) => TaskRecord[][]> {
  const reports = await repeat(REPEATS, async () => (await timedTest(role)).report);
  const runs = reports.map(({ results }) => results[0]?.runs.find((run) => run.phase === phase)?.tasks ?? []);
  return (name) => runs.map((tasks) => tasks.filter((task) => task.name === name));
}

/** From the first one's start to the last one's end, so that the time between tasks counts too. */
function millisecondsEach(tasks: TaskRecord[], via: TaskRecord['via']): number {
  const [first, last] = [tasks[0], tasks.at(-1)];
  assert(first && last && tasks.every((task) => task.status === 'ok' && task.via === via));
  return (last.startedAt + last.durationMs - first.startedAt) / tasks.length;
}

export const nativeTasks: Section = async () => {
  const text = Object.entries(QUIET_TASKS).map(([name, action]) => tasksNamed(name, action, 50));
  const named = await tasksOfRuns(roleWith({ ...QUIET_FILES, 'tasks/main.yml': text.join('') }), 'idempotence');
  return Object.keys(QUIET_TASKS).map((name) => {
    const each = median(named(name).map((tasks) => millisecondsEach(tasks, 'native')));
    return atMost(`A native \`${name}\` task that changes nothing`, each, 3, 'ms');
  });
};

export const borrowedTasks: Section = async () => {
  const action = 'community.general.ini_file: { path: /etc/app.ini, section: main, option: port, value: "80" }';
  const role = roleWith(
    { 'tasks/main.yml': tasksNamed('first', action, 1) + tasksNamed('later', action, 20) },
    'expect: { idempotent: false }',
  );
  const named = await tasksOfRuns(role, 'converge');
  const first = median(named('first').map((tasks) => mean(tasks.map((task) => task.durationMs))));
  const later = median(named('later').map((tasks) => millisecondsEach(tasks, 'borrowed')));
  return [
    atMost('A borrowed `ini_file` task, its own work included', later, 60, 'ms'),
    { measure: "A job's first borrowed task, which loads Ansible", value: amount(first, 'ms') },
  ];
};
