import {
  type CheckContext,
  checkAfterReboot,
  checkExpectations,
  expectedRuns,
  type JudgeOptions,
  judgeDisk,
  judgeRoleRan,
  judgeRun,
  runWarnings,
  type ServiceWatch,
  watchServices,
} from '../checks/index.js';
import type { Playbook } from '../executor/executor.js';
import type { CheckResult, Phase, RunResult } from '../model/results.js';
import type { Scenario, SequenceEntry, SequencePhase } from '../scenario/scenario.js';
import { containerSpecsOf } from './job-context.js';
import type { JobHosts, RunSettings } from './job-hosts.js';
import { convergePlaybook, phasePlaybook } from './playbooks.js';

const USUAL_PHASES: SequencePhase[] = ['prepare', 'converge', 'idempotence', 'side_effect', 'verify', 'cleanup'];

/** Around the first converge. */
export interface ConvergeHooks {
  /** False ends the sequence. */
  before?(): Promise<boolean>;
  after?(): Promise<void>;
  /** The first failed check ends the sequence, with no `cleanup`. */
  bail?: boolean;
}

/** The phases of a scenario on one job's hosts. What they find goes into the job's log. */
export class Sequence {
  private context: CheckContext;
  private readonly serviceWatches: ServiceWatch[] = [];
  private checked = false;

  /** `converged` says that the hosts have had their first converge, which is the one with injections. */
  constructor(
    private readonly jobHosts: JobHosts,
    private converged = false,
  ) {
    this.context = jobHosts.checkContext();
  }

  /** After a step that leaves the hosts in no known state, only `cleanup` still runs. */
  async play(hooks: ConvergeHooks = {}): Promise<void> {
    let sound = true;
    for (const entry of this.scenario.sequence ?? USUAL_PHASES.map((step) => ({ step }))) {
      if (sound && entry.step !== 'converge' && entry.step !== 'idempotence') await this.checkExpectations();
      if (hooks.bail && this.jobHosts.setting.log.checks.some(({ passed }) => !passed)) return;
      const { before, after } = entry.step === 'converge' && !this.converged ? hooks : {};
      if (sound && before) sound = await before();
      if (sound || entry.step === 'cleanup') sound = (await this.step(entry)) && sound;
      if (sound) await after?.();
    }
    if (sound) await this.checkExpectations();
    if (sound && this.converged) this.add(judgeRoleRan(this.context));
  }

  /** Gives whether the host is ready. */
  prepare(): Promise<boolean> {
    return this.step({ step: 'prepare' });
  }

  /** Runs a playbook and judges the run. Gives whether it went as the scenario expects. */
  async judged(phase: Phase, playbook: Playbook, settings: RunSettings = {}): Promise<boolean> {
    const { injections = [] } = settings;
    const run = await this.jobHosts.run(phase, playbook, settings);
    return this.judge(run, { injected: injections.length > 0, injections });
  }

  /** The services that the role has started on a host, and that still run. */
  async startedOn(host: string): Promise<string[]> {
    return (await Promise.all(this.serviceWatches.map((watch) => watch.runningOn(host)))).flat();
  }

  private get scenario(): Scenario {
    return this.jobHosts.setting.job.scenario;
  }

  private add(checks: CheckResult[]): boolean {
    for (const check of checks) this.jobHosts.setting.log.checks.push(check);
    return checks.every((check) => check.passed);
  }

  private async judge(run: RunResult, options?: JudgeOptions): Promise<boolean> {
    for (const warning of runWarnings(run)) this.jobHosts.setting.log.warn(warning);
    return this.add(await judgeRun(run, this.context, options));
  }

  /** Gives whether the hosts are in a known state after it. */
  async step({ step, playbook }: SequenceEntry): Promise<boolean> {
    const { job } = this.jobHosts.setting;
    const own = playbook === undefined ? undefined : { file: playbook };
    if (step === 'converge') return this.converge(own ?? convergePlaybook(job));
    if (step === 'idempotence') return this.repeat(own ?? convergePlaybook(job));
    if (step === 'check') {
      const run = await this.jobHosts.run(step, own ?? convergePlaybook(job), { checkMode: true, repeat: false });
      return this.judge(run, { mayChange: true });
    }
    if (step === 'recreate') {
      await this.jobHosts.environment.recreate(await containerSpecsOf(this.jobHosts.setting));
      this.context = this.jobHosts.checkContext();
      return true;
    }
    const usual = this.scenario[step === 'side_effect' ? 'sideEffect' : step];
    const namesTests = step === 'verify' && playbook !== undefined && !/\.ya?ml$/.test(playbook);
    const source = namesTests ? { options: [], ...usual, testinfra: playbook } : (own ?? usual);
    if (!source) return true;
    if ('testinfra' in source)
      return this.add(await (await import('./testinfra/index.js')).runTestinfra(this.jobHosts, source));
    return this.judged(step, phasePlaybook(job, source));
  }

  /** Applies the role, and sees that the services that it started stay up. `recovers` adds a clean run after injections. */
  async converge(playbook: Playbook, { recovers = true } = {}): Promise<boolean> {
    const injections = this.converged ? [] : this.jobHosts.setting.analysis.injections;
    this.converged = true;
    const services = await watchServices(this.context);
    this.serviceWatches.push(services);
    if (!(await this.judged('converge', playbook, { injections }))) return false;
    if (recovers && injections.length > 0 && !(await this.judged('recovery', playbook))) return false;
    if (this.context.runs.at(-1)?.succeeded) this.add(await services.judge());
    return true;
  }

  /** A change on a repeated run fails the job, but the expectations can still be checked. A failed run ends it. */
  async repeat(playbook: Playbook): Promise<boolean> {
    const { idempotence, strict, checkMode } = await expectedRuns(this.context);
    if (idempotence) {
      const compareDisks = strict && (await this.watchDisks(strict.ignore));
      const run = await this.jobHosts.run('idempotence', playbook);
      await this.judge(run);
      if (!run.succeeded) return false;
      if (compareDisks) await compareDisks();
    }
    if (checkMode) await this.judged('check', playbook, { checkMode });
    return true;
  }

  private async watchDisks(ignore: string[]): Promise<() => Promise<void>> {
    const { diffSnapshots, snapshotDisk } = await import('../host/state/disk/index.js');
    const { hosts } = this.jobHosts;
    const watched = await Promise.all(
      hosts.map(async (each) => ({ ...each, before: await snapshotDisk(each.host, { ignore }) })),
    );
    return async () => {
      for (const { name, host, before } of watched) {
        const check = judgeDisk(diffSnapshots(before, await snapshotDisk(host, { ignore })), this.context);
        this.add([hosts.length > 1 ? { ...check, host: name } : check]);
      }
    };
  }

  private async checkExpectations(): Promise<void> {
    if (!this.converged || this.checked) return;
    this.checked = true;
    this.add(await checkExpectations(this.context));
    this.add(await checkAfterReboot(this.context, this.serviceWatches));
  }
}
