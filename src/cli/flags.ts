import { type Command, InvalidArgumentError, Option } from 'commander';
import { DEPRECATION_MODES } from '../model/deprecation-modes.js';
import { NETWORK_MODES } from '../model/target.js';
import { ENGINE_CHOICES, type PlanOptions, type RunOptions } from '../runner/options.js';
import type { LoadOptions } from '../scenario/load-all.js';

export function repeated(value: string, earlier: string[] = []): string[] {
  return [...earlier, value];
}

function commaList(value: string, earlier: string[] = []): string[] {
  return [...earlier, ...value.split(',').map((each) => each.trim())].filter(Boolean);
}

export function positiveInteger(value: string): number {
  if (!/^[1-9]\d*$/.test(value)) throw new InvalidArgumentError('Give a whole number from 1.');
  return Number(value);
}

export function percentage(value: string): number {
  if (!/^\d+(\.\d+)?%?$/.test(value) || Number.parseFloat(value) > 100) {
    throw new InvalidArgumentError('Give a number from 0 to 100.');
  }
  return Number.parseFloat(value);
}

const UNIT_MS = { ms: 1, s: 1000, m: 60_000, h: 3_600_000 };
const LONGEST_TIMER_MS = 2 ** 31 - 1;

function duration(value: string): number {
  const [, amount, unit = 's'] = /^(\d+(?:\.\d+)?)(ms|s|m|h)?$/.exec(value) ?? [];
  if (!Number(amount)) throw new InvalidArgumentError('Give a time such as 90, 90s or 10m.');
  return Math.min(Number(amount) * UNIT_MS[unit as keyof typeof UNIT_MS], LONGEST_TIMER_MS);
}

function shard(value: string): PlanOptions['shard'] {
  const [index = 0, total = 0] = /^(\d+)\/(\d+)$/.exec(value)?.slice(1).map(Number) ?? [];
  if (index < 1 || index > total) throw new InvalidArgumentError('Give I/N, with I from 1 to N, such as 2/4.');
  return { index, total };
}

export function ansibleVersion(value: string, earlier: string[] = []): string[] {
  if (!/^(\d+\.\d+(\.\d+\w*)?|supported)$/.test(value))
    throw new InvalidArgumentError('Give an ansible-core version, such as 2.22, or "supported".');
  return [...earlier, value];
}

export interface PlanFlags extends Omit<PlanOptions, 'targets' | 'images' | 'baseConfigs'> {
  scenarioName?: string[];
  all?: boolean;
  baseConfig?: string[];
  target?: string[];
  image?: string[];
}

export interface RunFlags extends PlanFlags {
  jobs?: number;
  keep?: boolean;
  bail?: boolean;
  timeout?: number;
  cache?: boolean;
  verbose?: boolean;
}

/** The flags that choose jobs. */
export function withPlanFlags(command: Command): Command {
  return command
    .option('-s, --scenario-name <name>', 'run only this scenario; * matches any text (repeatable)', repeated)
    .option('--all', 'run every scenario')
    .option('--exclude <name>', 'leave out this scenario; * matches any text (repeatable)', repeated)
    .option('--strict-scenarios', 'make it an error when a Molecule scenario cannot run here')
    .option('-c, --base-config <file>', 'merge each molecule.yml over this file (repeatable)', repeated)
    .option('-e, --env-file <file>', 'read the variables for molecule.yml from this file (default: .env.yml)')
    .option('--target <name>', 'run only on this target (repeatable)', repeated)
    .option('--image <ref>', "run on this image in place of the scenarios' targets (repeatable)", repeated)
    .addOption(new Option('--network <mode>', "use this network in place of the scenarios' own").choices(NETWORK_MODES))
    .option('--machine', 'make every host a machine, which may set sysctls, mount and reboot')
    .option('--no-machine', 'make every host a plain container')
    .addOption(
      new Option('--engine <name>', 'apply the role with the embedded executor, real Ansible, or both').choices(
        ENGINE_CHOICES,
      ),
    )
    .option(
      '--ansible <version>',
      'test under this ansible-core, or all that are "supported" (repeatable)',
      ansibleVersion,
    )
    .addOption(
      new Option('--deprecations <mode>', 'say what a deprecation in the role does (default: warn)').choices(
        DEPRECATION_MODES,
      ),
    )
    .option('--tags <tags>', 'run only the tasks with these tags', commaList)
    .option('--skip-tags <tags>', 'skip the tasks with these tags', commaList)
    .option('--vault-password-file <file>', 'read the vault password from this file')
    .option('--allow-privileged', 'let Molecule platforms have the privileges that they ask for')
    .option('--allow-host-mounts', 'let Molecule platforms mount folders of the host');
}

/** The flags that add jobs which run the role with one thing wrong. */
export function withVariantFlags(command: Command): Command {
  return command
    .option('--faults', 'also fail each task of each block that has a rescue, in turn')
    .option('--mutate', 'also leave out each task and each notify in turn, to see whether a check notices');
}

export function withShardFlag(command: Command): Command {
  return command.option('--shard <i/n>', 'split the jobs into n parts, and take only part i', shard);
}

/** The flags that say how jobs are run. */
export function withJobFlags(command: Command): Command {
  return withPlanFlags(command)
    .option('-j, --jobs <n>', 'run this many jobs at once', positiveInteger)
    .option('--bail', 'start no further job after a failure')
    .option('--timeout <time>', 'stop a job after this time, such as 90s or 10m (default: 60m)', duration)
    .option('--no-cache', 'use no checkpoint and no cached package, and save none')
    .option('-v, --verbose', 'show every task, and whole outputs and diffs');
}

/** The same, for jobs on fresh hosts. */
export function withRunFlags(command: Command): Command {
  return withJobFlags(command).option('--keep', 'leave the containers running, for rolecall shell');
}

export function withReporterFlag(command: Command): Command {
  return command.option(
    '--reporter <name[=file]>',
    'report as pretty, json, junit, github, html or lcov (repeatable)',
    repeated,
  );
}

export function optionsOf(flags: RunFlags): RunOptions & LoadOptions & PlanFlags {
  const { target, image, timeout, scenarioName, all, baseConfig, ...same } = flags;
  const scenarioNames = all ? undefined : scenarioName;
  return { ...same, targets: target, images: image, timeoutMs: timeout, scenarioNames, baseConfigs: baseConfig };
}

/** Molecule takes `-c` and `-e` before its command. Here they are the command's own, so they move behind it. */
export function withCommandFirst(args: string[]): string[] {
  let command = 0;
  for (;;) {
    const word = args[command] ?? '';
    if (/^(-[ce]|--base-config|--env-file)$/.test(word)) command += 2;
    else if (/^(-[ce].|--(base-config|env-file)=)/.test(word)) command += 1;
    else return [...args.slice(command, command + 1), ...args.slice(0, command), ...args.slice(command + 1)];
  }
}

export interface InitFlags extends PlanFlags {
  name: string;
  record?: boolean;
  fromMolecule?: boolean;
  force?: boolean;
}
