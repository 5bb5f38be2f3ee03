import { basename } from 'node:path';
import { openShell } from '../host/docker/containers/shell.js';
import { connectDocker } from '../host/docker/engine/connect.js';
import { EXIT_CODES, InputError } from '../model/errors.js';
import { counted } from '../report/text.js';
import { JOB_LABELS } from '../runner/job-labels.js';
import { type LoadOptions, loadScenarios } from '../scenario/load-all.js';
import type { Scenario } from '../scenario/scenario.js';
import { listKept, removeKept } from '../workflows/kept/find.js';
import { type KeptCommand, runOnKeptHosts } from '../workflows/kept/index.js';
import { withOwnSequence } from '../workflows/kept/own-sequence.js';
import { printLines } from './output.js';
import { type ReportedRunOptions, runAndReport } from './run-and-report.js';

type Options = ReportedRunOptions & LoadOptions & { signal: AbortSignal; all?: boolean | undefined };

/** As in Molecule, the scenario named `default` is meant unless the user names others. */
async function loadChosen(paths: string[], options: Options): Promise<Scenario[]> {
  const scenarios = await loadScenarios(paths, options);
  const isChosen = options.all || options.scenarioNames !== undefined || options.exclude !== undefined;
  const usual = scenarios.filter(({ name }) => basename(name) === 'default');
  const hasOnePath = paths.length <= 1;
  return !isChosen && hasOnePath && usual.length > 0 ? usual : scenarios;
}

/** Gives the exit code, as `login` and `destroy` do. */
export async function runKept(
  command: Exclude<KeptCommand, 'cleanup'>,
  paths: string[],
  options: Options,
  watch = false,
): Promise<number> {
  // Each finds the hosts as `converge` made them.
  const load = async (): Promise<Scenario[]> =>
    (await loadChosen(paths, options)).map((scenario) =>
      withOwnSequence(withOwnSequence(scenario, 'converge'), command),
    );
  const run = runOnKeptHosts.bind(undefined, command);
  if (watch) return (await import('./watch.js')).watchScenarios(load, options, run);
  return runAndReport(await load(), options, run);
}

export async function login(
  paths: string[],
  options: Options,
  host: string | undefined,
  command: string[],
): Promise<number> {
  const docker = await connectDocker();
  const kept = await listKept(docker, await loadChosen(paths, options), options.targets ?? options.images);
  const hosts = kept.filter((container) => container.host !== '');
  if (hosts.length === 0) throw new InputError('No host is kept.', { fix: 'Run "rolecall converge" first.' });
  const named = hosts.filter((container) => host === undefined || container.host === host);
  const [only, ...others] = named;
  if (only && others.length === 0)
    return openShell(docker, only.name, { command: command.length > 0 ? command : undefined });
  const choices = (only ? named : hosts).map(
    ({ host: name, labels }) =>
      `\n  -s ${labels[JOB_LABELS.scenario]} --target ${labels[JOB_LABELS.target]} --host ${name}`,
  );
  throw new InputError(only ? `${named.length} hosts are kept.` : `No kept host is named "${host}".`, {
    fix: `Choose one:${choices.sort().join('')}`,
  });
}

/** The hosts go even when `cleanup` fails. */
export async function destroy(paths: string[], options: Options): Promise<number> {
  const docker = await connectDocker();
  let code: number = EXIT_CODES.passed;
  const removed: string[] = [];
  for (const scenario of (await loadChosen(paths, options)).map((each) => withOwnSequence(each, 'destroy'))) {
    const kept = await listKept(docker, [scenario], options.targets ?? options.images);
    const running = new Set(kept.map(({ labels }) => labels[JOB_LABELS.target] ?? ''));
    for (const { running: isUp, labels } of kept) if (!isUp) running.delete(labels[JOB_LABELS.target] ?? '');
    for (const target of scenario.cleanup ? running : []) {
      const isDeclared = scenario.targets.some(({ name }) => name === target);
      const where = isDeclared ? { targets: [target], images: [] } : { targets: [], images: [target] };
      code = Math.max(
        code,
        await runAndReport([scenario], { ...options, ...where }, runOnKeptHosts.bind(undefined, 'cleanup')),
      );
    }
    await removeKept(docker, kept);
    removed.push(...kept.map(({ name }) => name));
  }
  printLines([...removed, `Removed ${counted(removed.length, 'container')}.`]);
  return code;
}
