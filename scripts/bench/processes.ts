import assert from 'node:assert/strict';
import { type ChildProcess, spawn } from 'node:child_process';
import { once } from 'node:events';
import { mkdirSync, readFileSync, writeFileSync } from 'node:fs';
import { delimiter, dirname, join } from 'node:path';
import { packageFile } from '../../src/local/package-files.js';
import { scratchFolder } from '../../src/local/scratch.js';
import type { Report } from '../../src/model/results.js';

export const IMAGE = 'rolecall-test/debian:12';
export const CLI = process.env.ROLECALL_TEST_CLI ?? packageFile('dist', 'cli.js');
const RIVALS_BIN = packageFile('.cache', 'bench-venv', 'bin');

/** The same for every contender. */
const ENVIRONMENT = {
  ...process.env,
  PATH: RIVALS_BIN + delimiter + process.env.PATH,
  // Without bytecode, Python would compile Ansible's collections anew in every process.
  PYTHONDONTWRITEBYTECODE: undefined,
  ANSIBLE_HOME: scratchFolder(),
  ROLECALL_CACHE_DIR: packageFile('.cache', 'bench', 'rolecall'),
  BENCHMARK_IMAGE: IMAGE,
  GITHUB_ACTIONS: undefined,
  NO_COLOR: '1',
};

export interface RunOptions {
  cwd?: string;
  env?: Record<string, string>;
  /** Default: 0. */
  exitCode?: number;
  /** Hears all that has been printed so far. */
  onOutput?: (output: string, child: ChildProcess) => void;
}

export interface Timed {
  seconds: number;
  output: string;
}

/** Times a whole process, which must end with the given exit code. */
export async function timed([program = '', ...args]: string[], options: RunOptions = {}): Promise<Timed> {
  const { cwd, env, exitCode = 0, onOutput } = options;
  const start = performance.now();
  const child = spawn(program, args, { cwd, env: { ...ENVIRONMENT, ...env }, stdio: ['ignore', 'pipe', 'pipe'] });
  let output = '';
  for (const stream of [child.stdout, child.stderr]) {
    stream.setEncoding('utf8').on('data', (text: string) => {
      output += text;
      onOutput?.(output, child);
    });
  }
  const [code] = await once(child, 'close');
  const seconds = (performance.now() - start) / 1000;
  assert(code === exitCode, `${program} ${args.join(' ')} ended with ${code}:\n${output.slice(-3000)}`);
  return { seconds, output };
}

export interface Tested extends Timed {
  report: Report;
  peakMegabytes: number;
}

/** Times `rolecall test` with no cache. */
export function timedTest(cwd: string, args: string[] = [], env: RunOptions['env'] = {}): Promise<Tested> {
  return timedCommand(cwd, ['test', '--no-cache', ...args], env);
}

/** It must pass on the engine that was asked for, and leave nothing behind that it does not say it kept. */
export async function timedCommand(cwd: string, args: string[], env: RunOptions['env'] = {}): Promise<Tested> {
  const folder = scratchFolder();
  const [reportFile, peakFile] = [join(folder, 'report.json'), join(folder, 'peak')];
  const node = [process.execPath, '--require', packageFile('scripts', 'bench', 'peak-memory.cjs')];
  const run = await timed([...node, CLI, ...args, '--reporter', `json=${reportFile}`], {
    cwd,
    env: { ...env, BENCH_PEAK_FILE: peakFile },
  });
  const report: Report = JSON.parse(readFileSync(reportFile, 'utf8'));
  assert(report.passed && report.results.every((job) => !job.handedOver), run.output);
  const [pid, peakBytes] = readFileSync(peakFile, 'utf8').split(' ').map(Number);
  if (!report.results.some(({ kept }) => kept)) await assertNothingLeft(Number(pid));
  return { ...run, report, peakMegabytes: Number(peakBytes) / 1e6 };
}

/** No container or network of the process with this id. */
export async function assertNothingLeft(pid: number): Promise<void> {
  const ours = ['--filter', 'label=rolecall.owner', '--format', '{{.Label "rolecall.owner"}}'];
  const { output: containers } = await timed(['docker', 'ps', '--all', ...ours]);
  const { output: networks } = await timed(['docker', 'network', 'ls', ...ours]);
  const left = `${containers}${networks}`.split('\n').filter((owner) => owner.startsWith(`${pid} `));
  assert(left.length === 0, `A run left ${left.length} containers or networks behind.`);
}

/** A role in a scratch folder. Its scenario runs offline. */
export function roleWith(files: Record<string, string>, scenario = '', targets = 1): string {
  const folder = join(scratchFolder(), 'role');
  const list = Array.from({ length: targets }, (_, index) => `  - { name: t${index}, image: "${IMAGE}" }\n`).join('');
  const all = { ...files, 'scenarios/default.yml': `targets:\n${list}network: none\n${scenario}\n` };
  for (const [name, text] of Object.entries(all)) {
    mkdirSync(dirname(join(folder, name)), { recursive: true });
    writeFileSync(join(folder, name), text);
  }
  return folder;
}
