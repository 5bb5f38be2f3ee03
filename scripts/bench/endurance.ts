import assert from 'node:assert/strict';
import { readdirSync } from 'node:fs';
import { packageFile } from '../../src/local/package-files.js';
import { scratchFolder } from '../../src/local/scratch.js';
import { atMost, type Figure, repeat, type Section, spread } from './figures.js';
import { assertNothingLeft, CLI, roleWith, timed, timedTest } from './processes.js';

const SOAK_RUNS = 100;

/** From SIGINT until the process has ended, by when its containers and network must be gone. */
async function secondsToStop(engine: string): Promise<number> {
  const role = roleWith(
    { 'tasks/main.yml': '- { name: Ready, debug: {} }\n- command: sleep 600\n' },
    'hosts: [a, b, c]\ngather_facts: false',
  );
  let sent: { at: number; pid: number } | undefined;
  let ready = false;
  await timed([process.execPath, CLI, 'test', '-v', '--engine', engine], {
    cwd: role,
    exitCode: 130,
    onOutput(output, child) {
      if (ready || !output.includes('Ready')) return;
      ready = true;
      // By then the next task is under way.
      setTimeout(() => {
        sent = { at: performance.now(), pid: Number(child.pid) };
        child.kill('SIGINT');
      }, 500);
    },
  });
  assert(sent);
  const seconds = (performance.now() - sent.at) / 1000;
  await assertNothingLeft(sent.pid);
  return seconds;
}

export const interrupt: Section = async () => {
  const figures: Figure[] = [];
  for (const engine of ['embedded', 'ansible']) {
    const measure = `From SIGINT until three hosts are removed, ${engine} engine`;
    figures.push(atMost(measure, await secondsToStop(engine), 5, 's'));
  }
  return figures;
};

export const soak: Section = async () => {
  const temporary = scratchFolder();
  const outcomes = new Set<string>();
  const times = await repeat(SOAK_RUNS, async () => {
    const { seconds, report } = await timedTest(packageFile('benchmark', 'app_host'), [], { TMPDIR: temporary });
    const statuses = report.results[0]?.runs.map(({ tasks }) => tasks.map(({ name, status }) => [name, status]));
    assert(outcomes.add(JSON.stringify(statuses)).size === 1, 'A run differed from the first.');
    assert.deepEqual(readdirSync(temporary), []);
    return seconds;
  });
  const measure = `${SOAK_RUNS} runs of \`app_host\` in a row`;
  return [{ measure, value: spread(times, 's'), target: 'all pass alike, and leave nothing', met: true }];
};
