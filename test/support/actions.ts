import { mkdirSync, readFileSync, symlinkSync } from 'node:fs';
import { delimiter, dirname, join, resolve } from 'node:path';
import { execa } from 'execa';
import { parse } from 'yaml';
import { packageFile } from '../../src/local/package-files.js';
import { CLI } from './cli.js';
import { folderWith } from './scenario.js';

export const readYaml = (file: string) => parse(readFileSync(file, 'utf8'));

/** Runs steps as a runner would, with Actions' variables set. `rolecall` and the action are the build under test. */
export function localRunner(workspace: string, workflow = {}, path = process.env.PATH) {
  const temp = folderWith({});
  for (const folder of ['bin', 'action']) mkdirSync(join(temp, folder));
  symlinkSync(resolve(CLI), join(temp, 'bin', 'rolecall'));
  symlinkSync(dirname(resolve(CLI)), join(temp, 'action', 'dist'));

  async function run(step, given: Record<string, unknown> = {}) {
    const context = { 'runner.temp': temp, ...given };
    const fill = (text: string): string => text.replace(/\$\{\{ (.*?) \}\}/g, (_, name) => String(context[name] ?? ''));
    const filled = (values = {}) =>
      Object.fromEntries(Object.entries(values).map(([name, value]) => [name, fill(value)]));
    if (step.uses === './') return runAction(filled(step.with));

    const files = folderWith({ output: '', summary: '', path: '', 'step.sh': fill(step.run) });
    const { exitCode, all } = await execa(
      'bash',
      ['--noprofile', '--norc', '-eo', 'pipefail', join(files, 'step.sh')],
      {
        cwd: resolve(workspace, fill(step['working-directory'] ?? workflow.defaults?.run['working-directory'] ?? '.')),
        reject: false,
        all: true,
        env: {
          PATH: join(temp, 'bin') + delimiter + path,
          GITHUB_ACTIONS: 'true',
          GITHUB_WORKSPACE: workspace,
          GITHUB_ACTION_PATH: join(temp, 'action'),
          GITHUB_OUTPUT: join(files, 'output'),
          GITHUB_STEP_SUMMARY: join(files, 'summary'),
          GITHUB_PATH: join(files, 'path'),
          RUNNER_TEMP: temp,
          // Even on GitHub, a test must not load a profile into the kernel.
          RUNNER_ENVIRONMENT: 'self-hosted',
          ...filled({ ...workflow.env, ...step.env }),
        },
      },
    );
    const read = (name: string): string => readFileSync(join(files, name), 'utf8');
    const outputs = Object.fromEntries(
      read('output')
        .split('\n')
        .map((line) => line.split(/=(.*)/, 2)),
    );
    return { exitCode, log: all, outputs, summary: read('summary') };
  }

  async function runAction(given: Record<string, string>) {
    const { inputs, runs } = readYaml(packageFile('action.yml'));
    const context = Object.fromEntries(
      Object.keys(inputs).map((name) => [`inputs.${name}`, given[name] ?? inputs[name].default]),
    );
    let last: Awaited<ReturnType<typeof run>>;
    for (const step of runs.steps.filter((each) => each.run)) {
      last = await run(step, context);
      if (last.exitCode !== 0) break;
    }
    return last;
  }

  return { run, runAction, temp };
}

/** An entry of a matrix, as expressions see it. */
export function matrixContext(entry: object) {
  return Object.fromEntries(Object.entries(entry).map(([name, value]) => [`matrix.${name}`, value]));
}
