import {
  type CheckContext,
  checkExpectations,
  type JudgeOptions,
  judgeDisk,
  judgeRun,
  runWarnings,
  wantedRuns,
} from '../checks/index.js';
import type { Playbook } from '../engine/engine.js';
import type { CheckResult, Phase, RunResult } from '../results.js';
import type { Scenario, StepName } from '../scenario/scenario.js';
import { convergePlaybook, stepPlaybook } from './plays.js';
import type { PrepareCache } from './prepare-cache/index.js';
import type { RunSettings, Stage } from './stage.js';

const USUAL_STEPS: StepName[] = ['prepare', 'converge', 'idempotence', 'side_effect', 'verify', 'cleanup'];

type Entry = NonNullable<Scenario['sequence']>[number];

/** Around the first converge. */
export interface ConvergeHooks {
  /** False ends the sequence. */
  before?(): Promise<boolean>;
  after?(): Promise<void>;
}

/** The steps of a scenario on one stage. What they find goes into the stage's log. */
export class Sequence {
  private readonly context: CheckContext;
  private converged = false;
  private checked = false;

  constructor(
    private readonly stage: Stage,
    private readonly prepareCache?: PrepareCache,
  ) {
    this.context = stage.checkContext();
  }

  /** After a step that leaves the hosts in no known state, only `cleanup` still runs. */
  async play(hooks: ConvergeHooks = {}): Promise<void> {
    let sound = true;
    for (const entry of this.scenario.sequence ?? USUAL_STEPS.map((step) => ({ step }))) {
      if (sound && entry.step !== 'converge' && entry.step !== 'idempotence') await this.checkExpectations();
      const { before, after } = entry.step === 'converge' && !this.converged ? hooks : {};
      if (sound && before) sound = await before();
      if (sound || entry.step === 'cleanup') sound = (await this.step(entry)) && sound;
      if (sound) await after?.();
    }
    if (sound) await this.checkExpectations();
  }

  /** Gives whether the host is ready. */
  prepare(): Promise<boolean> {
    return this.step({ step: 'prepare' });
  }

  /** Runs a playbook and judges the run. Gives whether it went as the scenario expects. */
  async judged(phase: Phase, playbook: Playbook, settings: RunSettings = {}): Promise<boolean> {
    const { injections = [] } = settings;
    const run = await this.stage.run(phase, playbook, settings);
    return this.judge(run, { injected: injections.length > 0, injections });
  }

  private get scenario(): Scenario {
    return this.stage.setting.job.scenario;
  }

  private add(checks: CheckResult[]): boolean {
    for (const check of checks) this.stage.setting.log.checks.push(check);
    return checks.every((check) => check.passed);
  }

  private async judge(run: RunResult, options?: JudgeOptions): Promise<boolean> {
    for (const warning of runWarnings(run)) this.stage.setting.log.warn(warning);
    return this.add(await judgeRun(run, this.context, options));
  }

  private async step({ step, playbook }: Entry): Promise<boolean> {
    const { job } = this.stage.setting;
    const own = playbook === undefined ? undefined : { file: playbook };
    if (step === 'converge') return this.converge(own ?? convergePlaybook(job));
    if (step === 'idempotence') return this.repeat(own ?? convergePlaybook(job));
    const usual = this.scenario[step === 'side_effect' ? 'sideEffect' : step];
    const namesTests = step === 'verify' && playbook !== undefined && !/\.ya?ml$/.test(playbook);
    const source = namesTests ? { options: [], ...usual, testinfra: playbook } : (own ?? usual);
    if (!source) return true;
    if ('testinfra' in source)
      return this.add(await (await import('./testinfra/index.js')).runTestinfra(this.stage, source));
    if (step === 'prepare' && this.prepareCache) {
      return this.judge(
        await this.prepareCache.through(this.stage, () => this.stage.run(step, stepPlaybook(job, source))),
      );
    }
    return this.judged(step, stepPlaybook(job, source));
  }

  private async converge(playbook: Playbook): Promise<boolean> {
    const injections = this.converged ? [] : this.stage.setting.briefing.injections;
    this.converged = true;
    if (!(await this.judged('converge', playbook, { injections }))) return false;
    return injections.length === 0 || this.judged('recovery', playbook);
  }

  /** A change on a repeated run fails the job, but the expectations can still be checked. A failed run ends it. */
  async repeat(playbook: Playbook): Promise<boolean> {
    const { idempotence, strict, checkMode } = await wantedRuns(this.context);
    if (idempotence) {
      const compareDisks = strict && (await this.watchDisks(strict.ignore));
      const run = await this.stage.run('idempotence', playbook);
      await this.judge(run);
      if (!run.succeeded) return false;
      if (compareDisks) await compareDisks();
    }
    if (checkMode) await this.judged('check', playbook, { checkMode });
    return true;
  }

  private async watchDisks(ignore: string[]): Promise<() => Promise<void>> {
    const { diffSnapshots, snapshotDisk } = await import('../target/disk/index.js');
    const { hosts } = this.stage;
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
  }
}
