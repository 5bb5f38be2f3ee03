import type { CheckResult } from '../results.js';
import { oneLine } from './text.js';

const RUN_KINDS = new Set([
  'prepare',
  'converge',
  'recovery',
  'idempotent',
  'check_mode',
  'side_effect',
  'verify',
  'cleanup',
]);

/** A check of a whole run, whose `actual` is a sentence that says it all. */
export function judgesRun(check: CheckResult): boolean {
  return RUN_KINDS.has(check.kind) && (check.evidence?.length ?? 0) > 0 && !check.actual.includes('\n');
}

export function checkTitle(check: CheckResult): string {
  const { kind, subject, host, actual } = check;
  const where = host ? ` on ${host}` : '';
  if (judgesRun(check)) return oneLine(`${subject}${where}: ${actual}`);
  return oneLine(`${subject === kind || subject === '' ? kind : `${kind} ${subject}`}${where}`);
}
