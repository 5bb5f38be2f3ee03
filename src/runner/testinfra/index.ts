import { mkdtemp, rm, writeFile } from 'node:fs/promises';
import { tmpdir } from 'node:os';
import { delimiter, dirname, join, relative, resolve } from 'node:path';
import { type Finished, runInGroup } from '../../executor/ansible/process-group.js';
import { startRelay } from '../../executor/ansible/relay.js';
import { packageFile } from '../../local/package-files.js';
import { statOf } from '../../local/paths.js';
import type { CheckResult } from '../../model/results.js';
import type { Testinfra } from '../../scenario/scenario.js';
import type { JobHosts } from '../job-hosts.js';
import { findPytest, notInstalled } from './pytest.js';
import { type HostRequest, serveTestinfra } from './requests.js';

interface TestReport {
  operation: 'report';
  name: string;
  outcome: 'passed' | 'failed' | 'skipped' | 'rerun';
  /** pytest counts such a test as skipped, though it ran. */
  expectedToFail: boolean;
  reason: string;
  details: string;
  /** Relative to pytest's root folder. */
  file: string;
  line: number;
}

/** A unix socket's path holds about 100 bytes. */
const LONGEST_TMPDIR = 60;

function checkOf({ name, outcome, reason, details, file, line }: TestReport, root: string): CheckResult {
  const location = { file: resolve(root, file), line };
  return {
    kind: 'testinfra',
    subject: name,
    passed: outcome !== 'failed',
    expected: 'it passes',
    actual: outcome === 'passed' ? 'it passed' : reason.split('\n')[0] || `it ${outcome}`,
    ...(outcome === 'skipped' && { skipped: true }),
    ...(statOf(location.file)?.isFile() && { location }),
    ...(details !== '' && { evidence: [{ title: name, text: details }] }),
  };
}

/** For a pytest that fails though no test did: a bad option, a broken conftest.py, or no tests at all. */
function checkOfExit({ exitCode, output }: Finished, subject: string): CheckResult {
  const actual = exitCode === 0 || exitCode === 5 ? 'pytest ran no test' : `pytest ended with exit code ${exitCode}`;
  return {
    kind: 'testinfra',
    subject,
    passed: false,
    expected: 'its tests run',
    actual,
    evidence: [{ title: 'pytest', text: output }],
  };
}

function allSkipped(skipped: CheckResult[], subject: string): CheckResult {
  const reasons = skipped.map((check) => `${check.subject}: ${check.actual}`);
  const advice = 'An empty parameter set means that testinfra_hosts matches no host.';
  return {
    kind: 'testinfra',
    subject,
    passed: false,
    expected: 'its tests run',
    actual: 'every test was skipped',
    evidence: [
      {
        title: 'Nothing was tested',
        text: [...reasons, ...(reasons.join().includes('empty parameter set') ? [advice] : [])].join('\n'),
      },
    ],
  };
}

/** Runs pytest here, with testinfra's commands going to the job's containers. Gives one check a test. */
export async function runTestinfra(
  jobHosts: JobHosts,
  { testinfra, options, env: ownEnv }: Testinfra,
): Promise<CheckResult[]> {
  const { analysis, signal, onPhase } = jobHosts.setting;
  const { cwd, env: projectEnv } = analysis.project;
  const pytest = await findPytest(jobHosts.setting);
  onPhase?.('verify');
  const folder = await mkdtemp(
    join(Buffer.byteLength(tmpdir()) > LONGEST_TMPDIR ? '/tmp' : tmpdir(), 'rolecall-testinfra-'),
  );
  const [socket, inventory] = [join(folder, 'relay'), join(folder, 'inventory.yml')];
  const checks: CheckResult[] = [];
  let anyRan = false;
  const relay = await startRelay<HostRequest | TestReport | { operation: 'missing' }>(socket, (request) => {
    if (request.operation === 'missing') throw notInstalled(`${pytest} cannot import it`);
    if (request.operation !== 'report') return serveTestinfra(request, jobHosts);
    anyRan ||= request.outcome !== 'skipped' || request.expectedToFail;
    return request.outcome === 'rerun' || checks.push(checkOf(request, cwd));
  });
  try {
    await writeFile(
      inventory,
      JSON.stringify({ all: { hosts: Object.fromEntries(jobHosts.hosts.map(({ name }) => [name, null])) } }),
    );
    const given = { ...process.env, ...projectEnv, ...ownEnv };
    const plugins = dirname(packageFile('src/runner/testinfra/rolecall_testinfra.py'));
    const env = {
      ...projectEnv,
      ...ownEnv,
      PYTHONPATH: [plugins, given.PYTHONPATH].filter(Boolean).join(delimiter),
      PYTHONDONTWRITEBYTECODE: '1',
      MOLECULE_INVENTORY_FILE: inventory,
      ROLECALL_RELAY: socket,
    };
    const args = [
      ...['-p', 'rolecall_testinfra', '-p', 'no:cacheprovider', '--color=no', '--tb=short', `--rootdir=${cwd}`],
      ...['--connection=ansible', `--ansible-inventory=${inventory}`, testinfra, ...options],
    ];
    const finished = await runInGroup(pytest, args, { cwd, env, signal: AbortSignal.any([signal, relay.broken]) });
    if (finished.exitCode === 0 && checks.length > 0 && !anyRan)
      return [...checks, allSkipped(checks, relative(cwd, testinfra))];
    const isExplained = finished.exitCode === 0 ? checks.length > 0 : checks.some((check) => !check.passed);
    return isExplained ? checks : [...checks, checkOfExit(finished, relative(cwd, testinfra))];
  } finally {
    await relay.close();
    await rm(folder, { recursive: true, force: true });
  }
}
