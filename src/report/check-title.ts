import type { CheckResult } from '../model/results.js';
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

/** The same whether the check passes or fails. */
export function checkName({ kind, subject, host }: CheckResult): string {
  const name = subject === kind || subject === '' ? kind : `${kind} ${subject}`;
  return oneLine(`${kind === 'idempotent' && subject === 'idempotence' ? subject : name}${host ? ` on ${host}` : ''}`);
}

export function checkTitle(check: CheckResult): string {
  const { subject, host, actual } = check;
  return judgesRun(check) ? oneLine(`${subject}${host ? ` on ${host}` : ''}: ${actual}`) : checkName(check);
}
