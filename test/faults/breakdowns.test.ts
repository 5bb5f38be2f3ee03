/** @module-tag live */
import { expect, test } from 'vitest';
import { startBreakableEngine } from '../support/engines.js';
import { folderWith } from '../support/scenario.js';
import { docker, lean, PATIENTLY, startRun, statusesIn } from './running.js';

/** No fault may be taken for a task's failure, which a role can shrug off. */
const CAREFREE = {
  'tasks/main.yml': `
    - block:
        - { name: Misbehave, shell: "{{ line }}", changed_when: false, ignore_errors: true }
      rescue:
        - debug:`,
};
const running = (line: string, rest = '') => lean(`vars: { line: ${JSON.stringify(line)} }\n${rest}`);
const jobsOf = (report) => Object.fromEntries(report.results.map((job) => [job.scenario, job]));

const KILL_THE_AGENT = 'pid=$$; until [ $(ps -o ppid= $pid) = 0 ]; do pid=$(ps -o ppid= $pid); done; kill -9 $pid';
const FAULTS = {
  dies: [running('kill 1; sleep 600'), /container of instance stopped/],
  'loses-agent': [running(KILL_THE_AGENT), /agent on instance was killed/],
  'fills-disk': [running('cat /dev/zero > /tmp/f', 'hosts: { instance: { tmpfs: ["/tmp:size=8m"] } }'), /out of disk/],
  'fills-memory': [
    running('sleep 599; python3 -c "b\'x\' * 400_000_000"', 'expect: { idempotent: false }'),
    /out of memory/,
  ],
};

test.each(['embedded', 'ansible'])(
  'on the %s engine, a broken job errors with its cause and others go on',
  async (engine) => {
    const scenarios = Object.entries(FAULTS).map(([name, [text]]) => [`scenarios/${name}.yml`, text]);
    const sound = running('true', 'expect: { idempotent: false }');
    const folder = folderWith({ ...CAREFREE, ...Object.fromEntries(scenarios), 'scenarios/sound.yml': sound });
    const run = startRun(folder, ['--engine', engine]);

    const { name } = await run.reaches('sleep 599');
    await docker.call((client) => client.getContainer(name).update({ Memory: 128 << 20, MemorySwap: 128 << 20 }));
    const { id } = await docker.call((client) =>
      client.getContainer(name).exec({ Cmd: ['pkill', '-xf', 'sleep 599'] }),
    );
    await docker.call(async (client) => (await client.getExec(id).start({ Detach: true })).resume());

    const { exitCode, report } = await run.ended();
    const jobs = jobsOf(report);
    for (const [fault, [, cause]] of Object.entries(FAULTS)) {
      const error = {
        kind: 'environment',
        message: expect.stringMatching(cause),
        location: { file: 'tasks/main.yml' },
      };
      expect
        .soft({ status: jobs[fault].status, error: jobs[fault].error }, fault)
        .toMatchObject({ status: 'error', error });
    }
    expect([exitCode, jobs.sound.status]).toEqual([3, 'passed']);
  },
);

test.each(['freeze', 'stop'])(
  'an engine that fails mid-task (%s) ends the run, and finished jobs stand',
  async (fault) => {
    using engine = await startBreakableEngine();
    const folder = folderWith({
      ...CAREFREE,
      'scenarios/a.yml': running('true'),
      'scenarios/b.yml': running('sleep 600'),
    });
    const run = startRun(folder, ['--jobs', '1'], { ...engine.env, ROLECALL_ENGINE_TIMEOUT: '4' });
    await run.reaches('sleep 600');
    engine[fault]();

    const { exitCode, all } = await run.process;
    expect(all).toMatch(/^PASS +a > /m);
    expect(all).toMatch(/The container engine at unix:\/\/\S+ \(from DOCKER_HOST\) does not answer/);
    expect(all).toContain('A container was not removed');
    expect(exitCode).toBe(3);
    engine.stop();
    await expect
      .poll(async () => (await run.containers()).some((container) => container.running), PATIENTLY)
      .toBe(false);
  },
);

test('a borrowed module that fills the disk is an error too', async () => {
  const folder = folderWith({
    'library/fill.py': `
      from ansible.module_utils.basic import AnsibleModule
      AnsibleModule({}).run_command(["cp", "/dev/zero", "/var/tmp/f"], check_rc=True)`,
    'tasks/main.yml': '- { fill: {}, ignore_errors: true }',
    'scenarios/default.yml': lean('hosts: { instance: { tmpfs: ["/var/tmp:size=1m"] } }'),
  });
  const { exitCode, output } = await startRun(folder, ['--engine', 'embedded']).ended();
  expect(output).toContain('instance is out of disk space');
  expect(exitCode).toBe(3);
});

test('a task that reads stdin, leaves a daemon, or prints too much or no UTF-8', async () => {
  const folder = folderWith({
    ...CAREFREE,
    'scenarios/stdin.yml': running('cat; echo done'),
    'scenarios/daemon.yml': running('sleep 600 & echo started', 'expect: { idempotent: false }'),
    'scenarios/bytes.yml': running(String.raw`printf 'caf\351 \377\000 end'`),
    'scenarios/flood.yml': running('yes | head -c 500000000'),
  });
  const env = { NODE_OPTIONS: '--max-old-space-size=128' };
  const { exitCode, report } = await startRun(folder, ['-v', '--reporter', 'junit=a.xml'], env).ended();
  expect(statusesIn(report)).toEqual({ stdin: 'passed', daemon: 'passed', bytes: 'passed', flood: 'error' });

  const { stdin, daemon, bytes, flood } = jobsOf(report);
  const printed = [stdin, daemon].map((job) => job.runs[0].tasks[0].result.stdout);
  expect(printed).toEqual(['done', 'started']);
  // As under Ansible, the task fails, which this role ignores.
  expect(bytes.runs[0].tasks[0].status).toBe('failed');
  expect(bytes.runs[0].tasks[0].result.msg).toContain('invalid UTF8 string');
  expect(flood.error).toMatchObject({ message: expect.stringContaining('more than 32 MB'), location: { line: 2 } });
  expect(exitCode).toBe(2);
});

test.each(['embedded', 'ansible'])(
  'a task that never ends is stopped at --timeout, on the %s engine',
  async (engine) => {
    const folder = folderWith({ ...CAREFREE, 'scenarios/default.yml': running('trap "" TERM INT HUP; sleep 600') });
    const { exitCode, output } = await startRun(folder, ['--engine', engine, '--timeout', '4s']).ended();
    expect(output).toContain('The job was stopped after 4');
    expect(exitCode).toBe(3);
  },
);
