import { mkdtempSync } from 'node:fs';
import { rm } from 'node:fs/promises';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import type { Project } from '../../roles/project.js';
import { readConfiguration } from '../../roles/settings/configuration.js';

/** Stands in for the user's fact cache, which holds other machines' facts and must not get the containers'. */
export class FactCache {
  #folder: string | undefined;

  /** What makes a run use it, where the project has a cache. */
  environment(project: Project): Record<string, string> {
    if (readConfiguration(project).factsLast === undefined) return { ANSIBLE_CACHE_PLUGIN: 'memory' };
    this.#folder ??= mkdtempSync(join(tmpdir(), 'rolecall-facts-'));
    return { ANSIBLE_CACHE_PLUGIN: 'jsonfile', ANSIBLE_CACHE_PLUGIN_CONNECTION: this.#folder };
  }

  async remove(): Promise<void> {
    if (this.#folder !== undefined) await rm(this.#folder, { recursive: true, force: true });
  }
}
