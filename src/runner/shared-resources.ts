import type { AnsibleInstall, Executor } from '../executor/executor.js';
import type { Docker } from '../host/docker/engine/connect.js';
import { EnvironmentError } from '../model/errors.js';
import type { ExecutorName } from '../model/events.js';
import { EMBEDDED_VERSION } from './plan.js';

export type Progress = (message: string) => void;

/** What the jobs of one run share. Each is set up when it is first asked for. */
export class SharedResources {
  private connection: Promise<Docker> | undefined;
  private readonly installs = new Map<string | undefined, Promise<AnsibleInstall | undefined>>();

  constructor(readonly signal: AbortSignal) {}

  docker(): Promise<Docker> {
    this.connection ??= import('../host/docker/engine/connect.js').then(({ connectDocker }) =>
      connectDocker({ signal: this.signal }),
    );
    return this.connection;
  }

  /** That version of ansible-core, installed if need be; with no version, the one that the user has. */
  ansible(version: string | undefined, progress: Progress): Promise<AnsibleInstall | undefined> {
    const install =
      this.installs.get(version) ??
      import('../executor/ansible/install.js').then(({ findAnsible, installAnsible }) =>
        version === undefined ? findAnsible() : installAnsible(version, { progress, signal: this.signal }),
      );
    this.installs.set(version, install);
    return install;
  }

  async requireAnsible(version: string | undefined, progress: Progress): Promise<AnsibleInstall> {
    const install = await this.ansible(version, progress);
    if (install) return install;
    throw new EnvironmentError('There is no ansible-playbook on PATH.', {
      fix: `Add --ansible ${EMBEDDED_VERSION}, which installs one into Rolecall's cache.`,
    });
  }

  async executor(name: ExecutorName, version: string | undefined, progress: Progress): Promise<Executor> {
    if (name === 'embedded') {
      const { createEmbeddedExecutor } = await import('../executor/embedded/executor.js');
      return createEmbeddedExecutor({ ansible: () => this.ansible(version, progress) });
    }
    const { createAnsibleExecutor } = await import('../executor/ansible/executor.js');
    return createAnsibleExecutor(await this.requireAnsible(version, progress));
  }
}
