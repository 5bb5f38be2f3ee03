import { validateExpectations } from '../checks/index.js';
import { UnsupportedError } from '../model/errors.js';
import type { Warning } from '../model/events.js';
import type { Follows } from '../model/follows.js';
import type { Injection } from '../model/injection.js';
import { readAll } from '../model/mistakes.js';
import { resolveProject } from '../project/index.js';
import { type Outline, resolveInjections } from '../roles/outline/index.js';
import type { Project } from '../roles/project.js';
import { chooseVersion, type VersionChoice } from './choose-version.js';
import type { Job } from './plan.js';
import { convergePlaybook, phasePlaybook } from './playbooks.js';
import { outlineOfScenario } from './scenario-outline.js';
import type { Progress, SharedResources } from './shared-resources.js';

/** All that is known of a scenario before a container starts. */
export interface ScenarioAnalysis {
  version: VersionChoice;
  project: Project;
  outline: Outline;
  injections: Injection[];
  warnings: Warning[];
  /** Why the embedded executor cannot even load it. */
  refusal?: UnsupportedError;
}

/** Installs dependencies, and throws for every mistake that shows without running anything. */
export async function analyseScenario(
  job: Job,
  resources: SharedResources,
  progress: Progress,
): Promise<ScenarioAnalysis> {
  const { scenario, identity } = job;
  const warnings = [...scenario.notes];
  const version = await chooseVersion(job, resources);
  if (scenario.verify && 'testinfra' in scenario.verify)
    await (await import('./testinfra/pytest.js')).requireTestinfra({ resources, job, progress });
  const project = await resolveProject(scenario, {
    ansible: () => resources.ansible(identity.ansible, progress),
    progress,
    warn: (warning) => warnings.push(warning),
    signal: resources.signal,
  });
  // Real Ansible is the judge of what it can load.
  const refusal =
    version.executor === 'ansible' ? undefined : await checkPlaybooks(job, project, version.follows, warnings);
  const outline = outlineOfScenario(scenario, project);
  const { injections } = readAll({
    expect: () => validateExpectations(scenario.expect, outline),
    injections: () => resolveInjections(scenario.inject, outline),
  });
  return {
    version,
    project,
    outline,
    injections,
    warnings,
    ...(refusal && { refusal }),
  };
}

async function checkPlaybooks(
  job: Job,
  project: Project,
  follows: Follows,
  warnings: Warning[],
): Promise<UnsupportedError | undefined> {
  const { checkPlaybook } = await import('../executor/embedded/executor.js');
  const { prepare, sideEffect, verify, cleanup, extraVars } = job.scenario;
  const steps = [prepare, sideEffect, verify, cleanup].flatMap((step) =>
    step && !('testinfra' in step) ? [step] : [],
  );
  try {
    for (const playbook of [convergePlaybook(job), ...steps.map((step) => phasePlaybook(job, step))]) {
      warnings.push(...checkPlaybook({ playbook, project, extraVars, follows }));
    }
    return undefined;
  } catch (error) {
    if (error instanceof UnsupportedError) return error;
    throw error;
  }
}
