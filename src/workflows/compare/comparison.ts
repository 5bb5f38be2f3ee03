import { existsSync, realpathSync } from 'node:fs';
import { sep } from 'node:path';
import { ranNoLogTask } from '../../checks/context.js';
import { emptyExpectations } from '../../checks/index.js';
import { InputError } from '../../model/errors.js';
import type { CheckResult, Difference, JobIdentity, RunResult } from '../../model/results.js';
import { isRole } from '../../roles/role-files.js';
import { analyseScenario } from '../../runner/analyse-scenario.js';
import { describeError } from '../../runner/describe-error.js';
import type { JobHosts } from '../../runner/job-hosts.js';
import { convergePlaybook } from '../../runner/playbooks.js';
import type { Sequence } from '../../runner/sequence.js';
import type { Scenario } from '../../scenario/scenario.js';
import type { Checkout } from './checkout.js';
import { type ComparableState, hostDifferences, leftBehind, readComparableState } from './hosts.js';

/** These describe a first run on a fresh host, which an upgrade is not. */
const ABOUT_THE_RUN = new Set(['recap', 'tasks', 'blocks', 'handlers', 'requests']);

type Moment = 'old' | 'fresh' | 'upgraded';

function variantKey({ target, ansible }: JobIdentity): string {
  return JSON.stringify([target, ansible]);
}

/** One scenario compared with an earlier commit: the working tree on one set of containers, old and then new on another. */
export class Comparison {
  /** Undefined for a scenario that expects a failure, which has no converged host to compare. */
  readonly upgrade: Scenario | undefined;
  readonly oldRole: string | undefined;
  private readonly states = new Map<string, Map<string, ComparableState>>();
  private holdsSecrets = false;

  constructor(
    readonly scenario: Scenario,
    readonly ref: string,
    readonly checkout: Checkout,
  ) {
    const { role, playbook, name, expect } = scenario;
    this.oldRole = role === undefined ? undefined : checkout.locate(role);
    const existed =
      this.oldRole === undefined ? existsSync(checkout.locate(playbook ?? scenario.dir)) : isRole(this.oldRole);
    if (!existed) throw new InputError(`${role ?? playbook} did not exist at ${ref}.`, { fix: 'Name a later ref.' });
    const entries = expect.entries.filter(({ section }) => !ABOUT_THE_RUN.has(section));
    const upgrade = { ...scenario, name: `${name} (upgrade from ${ref})`, inject: [], expect: { entries } };
    this.upgrade = entries.some(({ section }) => section === 'failure') ? undefined : upgrade;
  }

  playFresh(jobHosts: JobHosts, sequence: Sequence): Promise<void> {
    // What an injected fault leaves is no difference between the two roles.
    const comparable = this.upgrade && this.scenario.inject.length === 0;
    return sequence.play(comparable ? { after: () => this.capture('fresh', jobHosts) } : {});
  }

  playUpgrade(jobHosts: JobHosts, sequence: Sequence): Promise<void> {
    return sequence.play({ before: () => this.applyOld(jobHosts), after: () => this.capture('upgraded', jobHosts) });
  }

  /** Undefined when one of the two roles did not converge. */
  differences(job: JobIdentity): Record<'fresh' | 'upgraded', Difference[]> | undefined {
    const [olds, freshes, upgradeds] = ['old', 'fresh', 'upgraded'].map((moment) =>
      this.states.get(`${moment} ${variantKey(job)}`),
    );
    if (!olds || !freshes) return undefined;
    const found: Record<'fresh' | 'upgraded', Difference[]> = { fresh: [], upgraded: [] };
    for (const [host, old] of olds) {
      const [fresh, upgraded] = [freshes.get(host), upgradeds?.get(host)];
      const named = (list: Difference[]): Difference[] =>
        olds.size > 1 ? list.map((each) => ({ ...each, host })) : list;
      if (fresh) found.fresh.push(...named(hostDifferences(old, fresh, !this.holdsSecrets)));
      if (fresh && upgraded) found.upgraded.push(...named(leftBehind(old, fresh, upgraded)));
    }
    return found;
  }

  private async capture(moment: Moment, jobHosts: JobHosts): Promise<void> {
    const states = await Promise.all(
      jobHosts.hosts.map(async ({ name, host }) => [name, await readComparableState(host)] as const),
    );
    this.states.set(`${moment} ${variantKey(jobHosts.setting.job.identity)}`, new Map(states));
    this.holdsSecrets ||= ranNoLogTask(jobHosts.setting.log.runs);
  }

  /** Today's scenario around the old role. A playbook is the old one too, since it may name the role by a path. */
  private oldScenario(current: Scenario): Scenario {
    const { role, playbook, env } = current;
    const oldPlaybook = playbook === undefined ? undefined : this.checkout.locate(playbook);
    const { oldRole } = this;
    return {
      ...current,
      ...(oldRole !== undefined && { role: oldRole }),
      ...(oldPlaybook !== undefined && existsSync(oldPlaybook) && { playbook: oldPlaybook }),
      env: Object.fromEntries(
        Object.entries(env).map(([name, value]) => [name, value === role ? (oldRole ?? value) : value]),
      ),
      expect: emptyExpectations(),
    };
  }

  /** An old role that no longer works is no regression, but leaves nothing to upgrade from. */
  private async applyOld(jobHosts: JobHosts): Promise<boolean> {
    const { job, resources, progress, log } = jobHosts.setting;
    const old = { ...job, scenario: this.oldScenario(job.scenario) };
    let trouble: string | undefined;
    let run: RunResult | undefined;
    try {
      run = await jobHosts.run('baseline', convergePlaybook(old), {
        project: (await analyseScenario(old, resources, progress)).project,
      });
      const failed = run.tasks.findLast((task) => task.status === 'failed');
      if (!run.succeeded) trouble = run.abort?.message ?? `the task "${failed?.name}" failed`;
    } catch (error) {
      if (!(error instanceof InputError)) throw error;
      trouble = describeError(error).message;
    }
    if (run) this.checkItWasTheOldRole(run);
    const check: CheckResult = {
      kind: 'baseline',
      subject: this.ref,
      passed: true,
      expected: 'it converges',
      actual: trouble ?? 'it converged',
    };
    log.checks.push(trouble === undefined ? check : { ...check, skipped: true });
    if (trouble === undefined) await this.capture('old', jobHosts);
    else
      log.warn({
        message: `The role at ${this.ref} does not converge on ${job.target.name}, so no upgrade was tested: ${trouble}`,
      });
    return trouble === undefined;
  }

  private checkItWasTheOldRole(run: RunResult): void {
    const { role, file } = this.scenario;
    const current = role === undefined ? undefined : `${realpathSync(role)}${sep}tasks${sep}`;
    if (
      current === undefined ||
      !run.tasks.some((task) => existsSync(task.file) && realpathSync(task.file).startsWith(current))
    )
      return;
    throw new InputError(
      `The playbook of ${file} reaches the working tree's role by a path, so the role at ${this.ref} cannot take its place.`,
      {
        fix: 'Have the playbook use the role by name.',
      },
    );
  }
}
