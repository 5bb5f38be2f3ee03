// Calls each function, class and matcher as a user's program would. It runs in the sample role's folder.
import {
  compareWithRef,
  EnvironmentError,
  EXIT_CODES,
  exitCodeOf,
  type HarnessEvent,
  InputError,
  InterruptedError,
  loadScenarios,
  preflight,
  RolecallError,
  runScenarios,
  startTarget,
  UnsupportedError,
} from 'rolecall';
import { startTarget as startVitestTarget, testScenarios } from 'rolecall/vitest';
import { expect, test } from 'vitest';

const PASSING = 'scenarios/passing.yml';
const TARGET = { image: 'rolecall-test/debian:12', network: 'none' } as const;

testScenarios(PASSING, { targets: ['debian12'] });

test('runScenarios and exitCodeOf', async () => {
  const events: HarnessEvent['type'][] = [];
  const scenarios = await loadScenarios([PASSING], { cwd: process.cwd() });
  const report = await runScenarios(scenarios, { jobs: 1, onEvent: ({ type }) => events.push(type) });
  expect(exitCodeOf(report)).toBe(EXIT_CODES.passed);
  expect(events).toEqual(expect.arrayContaining(['plan', 'job-start', 'phase-start', 'engine', 'job-end']));
});

test('compareWithRef', async () => {
  const report = await compareWithRef(await loadScenarios([PASSING]), 'earlier', { failOnChange: true });
  expect(exitCodeOf(report)).toBe(EXIT_CODES.failed);
  expect(report.results[0]?.comparison?.ref).toBe('earlier');
});

test('preflight', async () => {
  const report = await preflight(await loadScenarios([PASSING]), { skipPlatforms: [] });
  expect(report.results.map(({ target }) => target)).toContain('preflight');
});

test('the errors', async () => {
  await expect(loadScenarios(['other-scenarios/misspelt.yml'])).rejects.toBeInstanceOf(InputError);
  const details = { location: { file: 'a.yml', line: 1 }, fix: 'Mend it.' };
  for (const Kind of [InputError, UnsupportedError, EnvironmentError, InterruptedError]) {
    const error = new Kind('It broke.', details);
    expect(error).toBeInstanceOf(RolecallError);
    expect(error).toMatchObject({ message: 'It broke.', ...details });
  }
});

test('a target', async () => {
  const target = await startTarget(TARGET);
  try {
    expect(await target.exec('echo', 'a')).toMatchObject({ rc: 0, stdout: expect.stringMatching(/^a/), stderr: '' });
  } finally {
    await target.remove();
  }
});

test('the matchers', async () => {
  const target = await startVitestTarget(TARGET);
  try {
    await target.apply('.', { gatherFacts: false, inject: [{ task: 'Write the greeting', fail: 'no room' }] });
    await expect(target).toHaveRescued('Publish the greeting');
    expect((await target.apply('.', { gatherFacts: false, vars: { greeting: 'hi' } })).succeeded).toBe(true);
    await expect(target).toHaveConverged();
    await expect(target).toBeIdempotent();
    await expect(target).toHavePackage('bash', '>=5');
    await expect(target).toHaveFile('/etc/greeting', { contains: 'hi' });
    await expect(target).not.toHaveFile('/etc/absent');
    await expect(target).toHaveSymlink('/etc/greeter', '/etc/hostname');
    await expect(target).toMeet({ users: { root: true } });
    expect((await target.converged()).status).toBe('passed');
    expect((await target.meets({ users: { root: false } })).status).toBe('failed');
  } finally {
    await target[Symbol.asyncDispose]();
  }
});
