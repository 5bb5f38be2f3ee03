import { createHash } from 'node:crypto';
import type { Report } from '../model/results.js';
import type { Scenario } from '../scenario/scenario.js';
import type { PlanOptions } from './options.js';
import { planJobs } from './plan.js';
import { relativeIdentity } from './relative-paths.js';

/** What lets `rolecall merge` see that a shard is missing, or that two shards split different plans. */
export function shardStamp(scenarios: Scenario[], { shard, ...options }: PlanOptions): Pick<Report, 'shards'> {
  if (!shard) return {};
  const jobs = planJobs(scenarios, options).map((job) => relativeIdentity(job.identity, options.cwd ?? process.cwd()));
  return { shards: [{ ...shard, plan: createHash('sha256').update(JSON.stringify(jobs)).digest('hex').slice(0, 12) }] };
}
