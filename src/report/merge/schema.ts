import * as z from 'zod';
import { RECAP_COUNTS } from '../../model/events.js';

// What the reporters and the verdict rely on. Names that only get shown, such as phases, may be ones of a later release.

const text = z.string();
const count = z.int().nonnegative();
const flag = z.boolean().optional();
const milliseconds = z.number().min(-8e15).max(8e15);
const span = { startedAt: milliseconds, durationMs: milliseconds };

const location = z.object({ file: text, line: count, column: count.optional() });
const located = { location: location.optional() };
const warning = z.object({ message: text, ...located });
const diff = z.object({ path: text, before: text, after: text, note: text, item: text }).partial();

const task = z.object({
  name: text,
  module: text,
  host: text,
  file: text,
  line: count,
  status: text,
  result: z.object({}),
  diffs: z.array(diff).optional(),
  ...span,
});

const run = z.object({
  phase: text,
  recap: z.record(text, z.object(Object.fromEntries(RECAP_COUNTS.map((name) => [name, count])))),
  tasks: z.array(task),
  abort: warning.optional(),
  durationMs: milliseconds,
});

const evidence = z.object({
  title: text,
  item: text.optional(),
  text: text.optional(),
  diffs: z.array(diff).optional(),
  ...located,
});

const check = z.object({
  kind: text,
  subject: text,
  passed: z.boolean(),
  expected: text,
  actual: text,
  host: text.optional(),
  skipped: flag,
  evidence: z.array(evidence).optional(),
  ...located,
});

const difference = z.object({
  area: text,
  subject: text,
  change: z.enum(['added', 'removed', 'renamed', 'changed', 'left behind']),
  detail: text,
  diff: diff.optional(),
});

const error = warning.extend({
  kind: z.enum(['input', 'unsupported', 'environment', 'interrupted']),
  fix: text.optional(),
});

const result = z.object({
  scenario: text,
  scenarioFile: text,
  target: text,
  engine: text,
  ansible: text.optional(),
  fault: z.object({ task: text, block: text, location }).optional(),
  status: z.enum(['passed', 'failed', 'error']),
  root: text,
  image: text.optional(),
  ansibleVersion: text.optional(),
  runs: z.array(run),
  referenceRuns: z.array(run).optional(),
  checks: z.array(check),
  warnings: z.array(warning),
  borrowed: z.array(z.object({ kind: text, name: text, reason: text })),
  handedOver: warning.optional(),
  requests: z.array(z.object({ method: text, url: text })),
  comparison: z.object({ ref: text, commit: text, differences: z.array(difference) }).optional(),
  error: error.optional(),
  kept: z.array(text).optional(),
  rerun: text,
  ...span,
});

const point = z.object({
  kind: z.enum(['task', 'handler', 'rescue', 'when-true', 'when-false']),
  name: text,
  line: count,
  endLine: count,
  hits: count,
});

export const reportSchema = z.object({
  passed: z.boolean(),
  results: z.array(result),
  coverage: z.array(z.object({ file: text, points: z.array(point) })).optional(),
  minCoverage: z.number().min(0).max(100).optional(),
  interrupted: flag,
  notRun: count.optional(),
  shards: z.array(z.object({ index: z.int().positive(), total: z.int().positive(), plan: text })).optional(),
  durationMs: milliseconds,
});

const jobEntry = z.object({ scenario: text, file: text, target: text, engine: text, ansible: text, command: text });
const shardEntry = z.object({ shard: text.regex(/^\d+\/\d+$/), command: text });

/** What `rolecall matrix` prints. */
export const matrixSchema = z.object({ include: z.array(z.union([shardEntry, jobEntry])).min(1) });

export type PlannedEntry = z.infer<typeof matrixSchema>['include'][number];
