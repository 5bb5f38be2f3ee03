import { compareDisks, compareRuns, type Replacements, tempfileNames } from '../executor/compare/index.js';
import { type DiskSnapshot, snapshotDisk } from '../host/state/disk/index.js';
import type { CheckResult } from '../model/results.js';
import { type FreshHostsOptions, runOnFreshHosts } from './fresh-hosts.js';
import type { JobContext } from './job-hosts.js';
import type { JobLog } from './job-log.js';

interface Side {
  log: JobLog;
  disks: Map<string, DiskSnapshot>;
  replacements: Replacements;
}

async function playSide(setting: JobContext, options: FreshHostsOptions): Promise<Side> {
  const side: Side = { log: setting.log, disks: new Map(), replacements: [] };
  await runOnFreshHosts(setting, {
    ...options,
    // `prepare` is compared too, so each engine runs it.
    cache: false,
    async play(jobHosts, sequence) {
      await (options.play ? options.play(jobHosts, sequence) : sequence.play());
      for (const { name, host } of jobHosts.hosts) side.disks.set(name, await snapshotDisk(host));
      side.replacements = [
        ...jobHosts.environment.containers.map(({ name, containerName }) => [containerName, `<${name}>`] as const),
        ...tempfileNames(side.log.runs.flatMap(({ tasks }) => tasks)),
      ];
    },
  });
  return side;
}

function compare(ours: Side, theirs: Side): CheckResult[] {
  const disks = [...ours.disks].map(([name, disk]) =>
    compareDisks(
      { disk, replacements: ours.replacements },
      { disk: theirs.disks.get(name) ?? new Map(), replacements: theirs.replacements },
      ours.disks.size > 1 ? name : undefined,
    ),
  );
  const runsOf = ({ log, replacements }: Side): Parameters<typeof compareRuns>[0] => ({ runs: log.runs, replacements });
  const checks = [...compareRuns(runsOf(ours), runsOf(theirs)), ...disks];
  // What differs after the first difference mostly follows from it.
  const first = checks.findIndex((check) => !check.passed);
  return first < 0 ? checks : checks.slice(0, first + 1);
}

/** Plays the job on each engine in turn, and adds to the embedded executor's log how they differ. */
export async function runOnBothExecutors(
  setting: JobContext,
  reference: JobLog,
  options: FreshHostsOptions,
): Promise<void> {
  const { log, job, resources, progress } = setting;
  log.ansibleVersion = (await resources.requireAnsible(job.identity.ansible, progress)).version;
  const ours = await playSide({ ...setting, engine: 'embedded' }, options);
  const theirs = await playSide({ ...setting, engine: 'ansible', log: reference }, options);
  const keyOf = ({ kind, subject, host }: CheckResult): string => JSON.stringify([kind, subject, host]);
  const failedHere = new Set(log.checks.filter((check) => !check.passed).map(keyOf));
  const failedOnlyThere = reference.checks.filter((check) => !check.passed && !failedHere.has(keyOf(check)));
  log.checks.push(
    ...compare(ours, theirs),
    ...failedOnlyThere.map((check) => ({ ...check, subject: `${check.subject} (under real Ansible)` })),
  );
  log.kept.push(...reference.kept);
}
