import { type ChildProcess, fork } from 'node:child_process';
import { once } from 'node:events';
import { packageFile } from '../../../local/package-files.js';
import { EnvironmentError } from '../../../model/errors.js';
import type { Sidecar } from '../../../model/target.js';
import type { Host } from '../../host.js';
import type { Docker } from '../engine/docker.js';
import { inspectImage } from '../images/saved.js';

const PORT_SECONDS = 10;

export interface PlacedSidecar extends Sidecar {
  containerName: string;
}

export interface KeeperOrders {
  sidecars: PlacedSidecar[];
  network: string;
  labels: Record<string, string>;
  keep: boolean;
}

/** Without `failed`, it is ready. */
export interface KeeperNews {
  name: string;
  failed?: string;
  output?: string;
}

/** One job's sidecars, which keeper.ts starts and watches. The caller removes their containers. */
export class Sidecars {
  /** Never fulfils. */
  readonly failure: Promise<never>;
  readonly #allReady: Promise<void>;
  readonly #keeper: ChildProcess;
  readonly #ended: Promise<unknown>;

  constructor(
    private readonly docker: Docker,
    private readonly orders: KeeperOrders,
  ) {
    const keeper = fork(packageFile('dist/sidecars.js'), {
      detached: true,
      execArgv: [],
      stdio: ['ignore', 'ignore', 'pipe', 'ipc'],
    });
    let complaints = '';
    keeper.stderr?.on('data', (text: Buffer) => {
      complaints += text;
    });
    this.#keeper = keeper;
    this.#ended = once(keeper, 'close').catch(() => {});
    this.failure = new Promise((_, reject) => {
      keeper.on('message', ({ name, failed, output }: KeeperNews) => {
        const quoted = output ? `Its last output:\n${output}` : 'It printed nothing.';
        if (failed) reject(new EnvironmentError(`The sidecar ${name} ${failed.replace(/\.$/, '')}. ${quoted}`));
      });
      void this.#ended.then(() =>
        reject(new EnvironmentError(`The sidecars were lost. ${complaints.slice(-1000)}`.trim())),
      );
    });
    this.failure.catch(() => {});
    const awaited = new Set(orders.sidecars.map(({ name }) => name));
    this.#allReady = new Promise((resolve) => {
      keeper.on(
        'message',
        ({ name, failed }: KeeperNews) => !failed && awaited.delete(name) && awaited.size === 0 && resolve(),
      );
    });
    keeper.send(orders);
  }

  /** A database's image logs that it is ready twice, at first without its port. So `host` tries the ports for a while. */
  async ready(host: Host, signal: AbortSignal | undefined): Promise<void> {
    signal?.throwIfAborted();
    await Promise.race([this.#allReady, this.failure, ...(signal ? [once(signal, 'abort')] : [])]);
    for (const { name, image, wait } of this.orders.sidecars) {
      if (wait.log === undefined) continue;
      const exposed = Object.keys((await inspectImage(this.docker, image))?.Config.ExposedPorts ?? {});
      const ports = exposed.filter((port) => port.endsWith('/tcp')).map((port) => Number.parseInt(port, 10));
      if (ports.length === 0) continue;
      await host
        .view({ signal })
        .call('src/host/docker/sidecars/ports.py', 'wait_for_any', { name, ports, seconds: PORT_SECONDS });
    }
  }

  /** Rejects if one has stopped, even where the keeper has yet to say so. */
  async check(): Promise<void> {
    for (const { containerName } of this.orders.sidecars) {
      const details = await this.docker
        .call((client) => client.getContainer(containerName).inspect())
        .catch(() => undefined);
      if (details?.State.Running === false) await this.failure;
    }
  }

  /** After this, no further container of theirs appears. */
  async close(): Promise<void> {
    this.#keeper.kill();
    await this.#ended;
  }
}
