import type { JobIdentity, JobResult, Report } from '../../model/results.js';
import { jobLabel } from '../text.js';
import type { PlannedEntry } from './matrix-schema.js';

type Shard = NonNullable<Report['shards']>[number];

/** More shards than this are told as one, whatever total a report claims. */
const MOST_LISTED = 256;

/** Equal for two results of one job. A job that was handed over had been planned for the embedded executor. */
export function jobKey(job: JobIdentity & Pick<JobResult, 'handedOver'>): string {
  const { scenarioFile, scenario, target, ansible, fault, mutant } = job;
  const engine = job.handedOver ? 'embedded' : job.engine;
  return JSON.stringify([scenarioFile, scenario, target, engine, ansible, fault, mutant]);
}

function standIn(missing: 'job' | 'shard', job: JobIdentity, message: string, rerun: string): JobResult {
  return {
    ...job,
    status: 'error',
    missing,
    error: { kind: 'input', message, fix: 'Run it, and merge its report with the others.' },
    root: '.',
    runs: [],
    checks: [],
    warnings: [],
    borrowed: [],
    requests: [],
    rerun,
    startedAt: Date.now(),
    durationMs: 0,
  };
}

function shardStandIn(name: string, note = '', rerun = `rolecall test --shard ${name}`): JobResult {
  const job = { scenario: `shard ${name}`, scenarioFile: '', target: 'unknown', engine: 'embedded' } as const;
  return standIn('shard', job, `No report holds shard ${name}${note}.`, rerun);
}

function absentShards(shards: Shard[]): JobResult[] {
  const splits = new Map(shards.map((shard) => [`${shard.plan} ${shard.total}`, shard]));
  return [...splits.values()].flatMap(({ plan, total }) => {
    const held = new Set(shards.filter((each) => each.plan === plan && each.total === total).map(({ index }) => index));
    const note = splits.size > 1 ? ` of plan ${plan}; the reports come from different plans or splits` : '';
    return Array.from({ length: Math.min(total, held.size + MOST_LISTED) }, (_, at) => at + 1)
      .filter((index) => !held.has(index))
      .map((index) => shardStandIn(`${index}/${total}`, note));
  });
}

function entryStandIn(entry: PlannedEntry): JobResult {
  if ('shard' in entry) return shardStandIn(entry.shard, '', entry.command);
  const { scenario, file: scenarioFile, target, ansible } = entry;
  const job = {
    scenario,
    scenarioFile,
    target,
    engine: entry.engine as JobIdentity['engine'],
    ...(ansible && { ansible }),
  };
  return standIn('job', job, `No report holds ${jobLabel(job)}.`, entry.command);
}

/**
 * A result with an error for each job or shard that is known of and in no report, so that every reporter shows it.
 * `results` may hold such results from an earlier merge, whose gaps may have been filled since.
 */
export function missingResults(results: JobResult[], shards: Shard[], planned: PlannedEntry[]): JobResult[] {
  const absent = absentShards(shards);
  const known = new Set([...results.filter(({ missing }) => !missing), ...absent].map(jobKey));
  for (const { index, total } of shards) known.add(jobKey(shardStandIn(`${index}/${total}`)));
  const expected = [...results.filter(({ missing }) => missing), ...planned.map(entryStandIn)];
  return [...absent, ...expected.filter((each) => !known.has(jobKey(each)) && known.add(jobKey(each)))];
}
