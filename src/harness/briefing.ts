import { validateExpectations } from '../checks/index.js';
import type { Injection, Project } from '../engine/engine.js';
import type { Warning } from '../engine/events.js';
import { UnsupportedError } from '../errors.js';
import { type Outline, resolveInjections } from '../outline/index.js';
import { resolveProject } from '../project/index.js';
import { outlineOfScenario } from './outline.js';
import type { Job } from './plan.js';
import { convergePlaybook, stepPlaybook } from './plays.js';
import type { Progress, Services } from './services.js';

/** All that is known of a scenario before a container starts. */
export interface Briefing {
  project: Project;
  outline: Outline;
  injections: Injection[];
  warnings: Warning[];
  /** Why the embedded executor cannot even load it. */
  refusal?: UnsupportedError;
}

/** Installs dependencies, and throws for every mistake that shows without running anything. */
export async function brief(job: Job, services: Services, progress: Progress): Promise<Briefing> {
  const { scenario, identity } = job;
  const warnings = [...scenario.notes];
  const project = await resolveProject(scenario, {
    ansible: () => services.ansible(identity.ansible, progress),
    progress,
    warn: (warning) => warnings.push(warning),
    signal: services.signal,
  });
  // Real Ansible is the judge of what it can load.
  const refusal = identity.engine === 'ansible' ? undefined : await checkPlaybooks(job, project, warnings);
  const outline = outlineOfScenario(scenario, project);
  validateExpectations(scenario.expect, outline);
  return {
    project,
    outline,
    injections: resolveInjections(scenario.inject, outline),
    warnings,
    ...(refusal && { refusal }),
  };
}

async function checkPlaybooks(job: Job, project: Project, warnings: Warning[]): Promise<UnsupportedError | undefined> {
  const { checkPlaybook } = await import('../engine/embedded/engine.js');
  const { prepare, sideEffect, verify, cleanup, extraVars } = job.scenario;
  const steps = [prepare, sideEffect, verify, cleanup].flatMap((step) =>
    step && !('testinfra' in step) ? [step] : [],
  );
  try {
    for (const playbook of [convergePlaybook(job), ...steps.map((step) => stepPlaybook(job, step))]) {
      warnings.push(...checkPlaybook({ playbook, project, extraVars }));
    }
    return undefined;
  } catch (error) {
    if (error instanceof UnsupportedError) return error;
    throw error;
  }
}
