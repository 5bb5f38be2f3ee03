/** @module-tag live */
import { existsSync, readdirSync, readFileSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { expect, onTestFinished, test } from 'vitest';
import { folderWith } from '../support/scenario.js';
import { docker, lean, PATIENTLY, startRun } from './running.js';

const quickRole = () => folderWith({ 'tasks/main.yml': '- debug:', 'scenarios/default.yml': lean() });
const hangingRole = (scenario = '') =>
  folderWith({ 'tasks/main.yml': '- command: sleep 600', 'scenarios/default.yml': lean(scenario) });
const running = async (run) => (await run.containers()).filter((container) => container.running).length;

test("after SIGKILL the containers stop, and the next run removes them, but no live or kept run's", async () => {
  const kept = startRun(quickRole(), ['--keep']);
  const live = startRun(hangingRole());
  const killed = startRun(hangingRole('hosts: [a, b]'));
  await Promise.all([live.reaches('sleep 600'), killed.reaches('sleep 600')]);
  expect((await kept.process).exitCode).toBe(0);

  killed.process.kill('SIGKILL');
  await expect.poll(() => running(killed), PATIENTLY).toBe(0);
  expect((await startRun(quickRole()).ended()).exitCode).toBe(0);

  expect((await killed.ended()).report).toBeUndefined();
  expect([await running(kept), await running(live)]).toEqual([1, 1]);
  await live.reaches('sleep 600');
});

test('an interrupted --keep run leaves its container to look into', async () => {
  const run = startRun(hangingRole(), ['--keep']);
  await run.reaches('sleep 600');
  run.process.kill('SIGINT');
  expect((await run.process).exitCode).toBe(130);
  expect(await running(run)).toBe(1);
});

test('four runs at once fill one empty cache, and a fifth starts from it', async () => {
  const folder = folderWith({
    'tasks/main.yml': '- community.general.ini_file: { path: /prepared/a.ini, section: a, option: b, value: c }',
    'scenarios/default.yml': lean(`
      prepare: [{ copy: { content: ready, dest: /prepared-mark } }]
      expect: { files: { /prepared-mark: { content: ready } } }`),
  });
  const cache = folderWith({});
  const records = join(cache, 'prepare');
  onTestFinished(async () => {
    for (const name of existsSync(records) ? readdirSync(records) : [])
      await docker.call((client) =>
        client.getImage(`localhost/rolecall/prepared:${name.replace('.json', '')}`).remove(),
      );
  });
  const run = () => startRun(folder, [], { ROLECALL_CACHE_DIR: cache }).ended();

  for (const { exitCode, output, report } of await Promise.all([run(), run(), run(), run()])) {
    expect(exitCode, output).toBe(0);
    expect(report.results[0].warnings).toEqual([]);
  }
  expect(readdirSync(cache, { recursive: true }).filter((name) => String(name).endsWith('.tmp'))).toEqual([]);
  const { exitCode, report } = await run();
  expect([exitCode, report.results[0].runs[0].cached]).toEqual([0, true]);
});

test('a cache that is damaged, or cannot be written, costs only time', async () => {
  const [folder, cache] = [quickRole(), folderWith({ file: '' })];
  const passes = async (ROLECALL_CACHE_DIR) => (await startRun(folder, [], { ROLECALL_CACHE_DIR }).ended()).exitCode;
  expect(await passes(cache)).toBe(0);
  const code = join(cache, 'code', 'test');
  const damaged = readFileSync(code).fill(7, 5000, 50_000);
  writeFileSync(code, damaged);
  expect([await passes(cache), await passes(join(cache, 'file'))]).toEqual([0, 0]);
  expect(readFileSync(code).equals(damaged)).toBe(false);
});

test('a killed run leaves the last report whole', async () => {
  const folder = hangingRole();
  writeFileSync(join(folder, 'report.xml'), '<earlier/>');
  const run = startRun(folder, ['--reporter', 'junit=report.xml']);
  await run.reaches('sleep 600');
  run.process.kill('SIGKILL');
  await run.process;
  expect(readdirSync(folder).sort()).toEqual(['report.xml', 'scenarios', 'tasks']);
  expect(readFileSync(join(folder, 'report.xml'), 'utf8')).toBe('<earlier/>');
});
