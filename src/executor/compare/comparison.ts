import type { CheckResult, LeftOut } from '../../model/results.js';

/** How a phase, or a host's files, compare between the embedded executor and Ansible. */
export interface Comparison {
  check: CheckResult;
  /** The differences that did not count. */
  leftOut: LeftOut[];
  /** The same things in another order, which a few runs of Ansible may share by chance. */
  onlyOrder?: boolean | undefined;
}
