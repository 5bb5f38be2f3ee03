import type { Host } from '../host/host.js';
import type { Templar } from '../jinja/plugin.js';
import type { Json } from '../model/json.js';
import type { Evidence } from '../model/results.js';
import type { Outline } from '../roles/outline/outline.js';
import type { CheckContext } from './context.js';
import type { Expectation } from './expectation.js';
import type { ExpectedMapping } from './expected-value.js';
import type { Field } from './fields.js';
import type { Ordering } from './versions/range.js';

/** Our Python functions that look at a target. */
export const PROBES = 'src/checks/probes/inspect_target.py';

/** One look at one subject on one host. */
export interface Probe {
  subject: string;
  expected: ExpectedMapping;
  host: Host;
  hostName: string;
  context: CheckContext;
  templar(): Promise<Templar>;
}

/** Stands for a field's value when it could not be had. No matcher fits it. */
export class Unavailable {
  constructor(readonly reason: string) {}
}

export type Values = Record<string, Json | Unavailable | undefined>;

export type Observation = { evidence?: Evidence[] } & (
  | { values: Values; ordering?: Ordering }
  /** Several things answer to the subject, and one that fits is enough. */
  | { candidates: Values[] }
  /** The subject is not there, in words. */
  | { absent: string }
  /** Nothing could be learnt, which never passes. */
  | { problem: string }
);

/** The keys of one section under `expect`. */
export interface Form {
  /** Its name in results: `package` for `packages`. */
  kind: string;
  description: string;
  fields: Record<string, Field>;
  /** The flag that says whether the subject is there at all. It is true unless given. */
  presence?: string;
  /** The flag that a bare `true` or `false` sets, and that is meant when nothing is asked. Default: `presence`. */
  toggle?: string;
  /** The field that a bare text or number sets. */
  shorthand?: string;
  /** Asserted unless the expectation says otherwise. */
  defaults?: ExpectedMapping;
  /** What the names in this section look like; `what` completes "must be". */
  subject?: { pattern: RegExp; what: string };
  /** Throws when the expectation names what the role does not have. */
  validate?(expectation: Expectation, outline: Outline): void;
}

export interface Kind extends Form {
  /** It reads the runs, which waiting does not change. */
  readsRuns?: boolean;
  observe(probe: Probe): Promise<Observation>;
}
