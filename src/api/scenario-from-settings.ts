import { mkdirSync, mkdtempSync, rmSync, writeFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { RolecallError } from '../model/errors.js';
import { loadScenario } from '../scenario/load.js';
import type { Scenario } from '../scenario/scenario.js';

/**
 * A scenario from the keys of a scenario file, read by the same loader so that it means the same. Its paths must be
 * absolute. Without a `role`, it has none to apply.
 */
export function scenarioFromSettings(settings: Record<string, unknown>, dir: string): Scenario {
  const scratch = mkdtempSync(join(tmpdir(), 'rolecall-scenario-'));
  try {
    mkdirSync(join(scratch, 'tasks'));
    writeFileSync(join(scratch, 'tasks', 'main.yml'), '[]');
    writeFileSync(join(scratch, 'scenario.yml'), JSON.stringify(settings));
    const { role, ...scenario } = loadScenario(join(scratch, 'scenario.yml'));
    return { ...scenario, ...(role !== scratch && role !== undefined && { role }), file: dir, dir, varsDirs: [] };
  } catch (error) {
    if (error instanceof RolecallError && error.location?.file.startsWith(scratch)) error.location = undefined;
    throw error;
  } finally {
    rmSync(scratch, { recursive: true, force: true });
  }
}
