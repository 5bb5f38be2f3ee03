import { expect } from 'vitest';
import type { Json, JsonObject } from '../../model/json.js';
import type { JobResult } from '../../model/results.js';
import { checkTitle } from '../../report/check-title.js';
import { RunningTarget } from '../running-target.js';
import { explain } from './explain.js';

/** Each takes a target from `startTarget`, and must be awaited. Versions and modes are strings. */
export interface RolecallMatchers {
  /** The last `apply` succeeded. */
  toHaveConverged(): Promise<void>;
  /** Applies the last role again. */
  toBeIdempotent(options?: { strict?: boolean; ignore?: string[] }): Promise<void>;
  toHavePackage(name: string, version?: string): Promise<void>;
  toHaveFile(path: string, fields?: JsonObject): Promise<void>;
  toHaveSymlink(path: string, target?: string): Promise<void>;
  toHaveRescued(block: string): Promise<void>;
  /** Anything that a scenario may have under `expect`. */
  toMeet(expectations: JsonObject): Promise<void>;
}

declare module 'vitest' {
  // biome-ignore lint/suspicious/noExplicitAny: merging needs Vitest's own type parameter
  interface Matchers<T = any> extends RolecallMatchers {}
}

type Verdict = { pass: boolean; message(): string };

function matcher<Args extends unknown[]>(judge: (target: RunningTarget, ...args: Args) => Promise<JobResult>) {
  return async (received: unknown, ...args: Args): Promise<Verdict> => {
    if (!(received instanceof RunningTarget))
      throw new TypeError('This matcher takes the target that startTarget gives.');
    const result = await judge(received, ...args);
    const pass = result.status === 'passed';
    const held = (): string =>
      result.checks.map((check) => `Expected otherwise, but ${checkTitle(check)}: ${check.actual}`).join('\n');
    return { pass, message: () => (pass ? held() : explain(result)) };
  };
}

const one = (section: string, subject: string, value: Json): JsonObject => ({ [section]: { [subject]: value } });

expect.extend({
  toHaveConverged: matcher((target) => target.converged()),
  toBeIdempotent: matcher((target, options?: JsonObject) => target.meets({ idempotent: options ?? true })),
  toHavePackage: matcher((target, name: string, version?: string) =>
    target.meets(one('packages', name, version ? { version } : true)),
  ),
  toHaveFile: matcher((target, path: string, fields?: JsonObject) => target.meets(one('files', path, fields ?? true))),
  toHaveSymlink: matcher((target, path: string, to?: string) => target.meets(one('symlinks', path, to ?? true))),
  toHaveRescued: matcher((target, block: string) => target.meets(one('blocks', block, { rescued: true }))),
  toMeet: matcher((target, expectations: JsonObject) => target.meets(expectations)),
});
