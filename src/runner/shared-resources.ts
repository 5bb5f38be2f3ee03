import { randomBytes } from 'node:crypto';
import type { AnsibleInstall, Executor } from '../executor/executor.js';
import type { Docker } from '../host/docker/engine/connect.js';
import { EnvironmentError } from '../model/errors.js';
import type { Follows } from '../model/follows.js';
import { DEFAULT_FOLLOWS } from '../model/follows.js';

export type Progress = (message: string) => void;

/** What the jobs of one run share. Each is set up when it is first asked for. */
export class SharedResources {
  readonly id = randomBytes(5).toString('hex');
  private readonly lastChores = new Map<string, () => Promise<void>>();
  private connection: Promise<Docker> | undefined;
  private readonly found = new Map<string | undefined, Promise<AnsibleInstall | undefined>>();
  private readonly installs = new Map<string, Promise<AnsibleInstall>>();

  constructor(readonly signal: AbortSignal) {}

  /** Leaves work for when all jobs are done, once for each name. Its failure costs the run nothing. */
  beforeEnding(name: string, chore: () => Promise<void>): void {
    this.lastChores.set(name, chore);
  }

  async end(): Promise<void> {
    await Promise.allSettled([...this.lastChores.values()].map((chore) => chore()));
  }

  docker(): Promise<Docker> {
    this.connection ??= import('../host/docker/engine/connect.js').then(({ connectDocker }) =>
      connectDocker({ signal: this.signal }),
    );
    return this.connection;
  }

  /** That version of ansible-core if it needs no installing; with no version, the one that the user has. */
  ansibleAtHand(version: string | undefined): Promise<AnsibleInstall | undefined> {
    const found =
      this.found.get(version) ??
      import('../executor/ansible/install.js').then(({ findAnsible, findVersion }) =>
        version === undefined ? findAnsible() : findVersion(version),
      );
    this.found.set(version, found);
    return found;
  }

  /** The same, installed if need be. */
  async ansible(version: string | undefined, progress: Progress): Promise<AnsibleInstall | undefined> {
    const found = await this.ansibleAtHand(version);
    if (found || version === undefined) return found;
    const { installAnsible } = await import('../executor/ansible/install.js');
    const installing = this.installs.get(version) ?? installAnsible(version, { progress, signal: this.signal });
    this.installs.set(version, installing);
    const install = await installing;
    this.found.set(version, installing);
    return install;
  }

  async requireAnsible(version: string | undefined, progress: Progress): Promise<AnsibleInstall> {
    const install = await this.ansible(version, progress);
    if (install) return install;
    throw new EnvironmentError('There is no ansible-playbook on PATH.', {
      fix: `Add --ansible ${DEFAULT_FOLLOWS.version}, which installs one into Rolecall's cache.`,
    });
  }

  async embeddedExecutor(follows: Follows, borrowsFrom: string | undefined): Promise<Executor> {
    const { createEmbeddedExecutor } = await import('../executor/embedded/executor.js');
    return createEmbeddedExecutor({ follows, ansible: () => this.ansibleAtHand(borrowsFrom) });
  }

  async ansibleExecutor(version: string | undefined, progress: Progress): Promise<Executor> {
    const { createAnsibleExecutor } = await import('../executor/ansible/executor.js');
    return createAnsibleExecutor(await this.requireAnsible(version, progress));
  }
}
