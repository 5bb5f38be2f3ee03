import { createHost } from './channel/agent-host.js';
import { Channel } from './channel/channel.js';
import { execLauncher } from './container/agent-exec.js';
import { addressesOf, choosePlacement, createNetwork } from './container/network.js';
import { removeContainer, removeNetwork } from './container/removal.js';
import { checkMachine, hostnameOf, type MachineSpec, type Placement, stopSignalOf } from './container/settings.js';
import { startContainer } from './container/start.js';
import { waitForBoot } from './container/systemd.js';
import type { Docker } from './docker/docker.js';
import type { Host } from './host.js';
import { RequestLog } from './http/request-log.js';
import { watchLookups } from './http/sockets.js';
import { rememberHttpVariables } from './http/variables.js';
import { commitContainer } from './image/saved.js';
import { LABELS, newRunId, ownerLabel } from './labels.js';
import type { HttpAnswer, HttpRequestRecord, NetworkMode } from './spec.js';

export type { MachineSpec };

export interface EnvironmentOptions {
  machines: MachineSpec[];
  network: NetworkMode;
  http?: HttpAnswer[] | undefined;
  /** The containers outlive `remove()` and this process, provided that they started. */
  keep?: boolean | undefined;
  labels?: Record<string, string> | undefined;
  /** Aborts the start. Afterwards it has no effect: give Host views their own. */
  signal?: AbortSignal | undefined;
  progress?: ((message: string) => void) | undefined;
}

export interface Machine {
  name: string;
  host: Host;
  containerName: string;
  /** Saves the container's disk as an image. */
  commit(tag: string, labels?: Record<string, string>): Promise<void>;
}

export interface Environment extends AsyncDisposable {
  machines: Machine[];
  /** The HTTP requests that the machines have made so far, in order. */
  requests(): Promise<HttpRequestRecord[]>;
  /** Safe to call twice. */
  remove(): Promise<void>;
}

interface Started {
  machine: MachineSpec;
  containerName: string;
  channel: Channel;
}

/** Unlike Promise.all, it leaves nothing running when it rejects. */
async function allFinished<T>(work: Promise<T>[]): Promise<T[]> {
  await Promise.allSettled(work);
  return Promise.all(work);
}

class ContainerEnvironment implements Environment {
  machines: Machine[] = [];
  readonly #run = newRunId();
  readonly #labels: Record<string, string>;
  readonly #containers: string[] = [];
  readonly #channels: Channel[] = [];
  readonly #log = new RequestLog();
  #network: string | undefined;
  #kept = false;
  #removal: Promise<void> | undefined;

  constructor(
    private readonly docker: Docker,
    private readonly options: EnvironmentOptions,
  ) {
    const kept = String(options.keep === true);
    this.#labels = { ...options.labels, [LABELS.run]: this.#run, [LABELS.owner]: ownerLabel(), [LABELS.kept]: kept };
  }

  async start(): Promise<void> {
    const { machines, network, keep, signal, progress } = this.options;
    machines.forEach(checkMachine);
    const placement = await choosePlacement(this.docker, network, machines.length, `rolecall-${this.#run}`);
    signal?.throwIfAborted();
    if (placement.own) {
      if (machines.length === 1)
        progress?.('The engine has no default bridge, so the target gets a network of its own');
      this.#network = placement.network;
      await createNetwork(this.docker, placement.network, network, this.#labels);
    }
    const started = await allFinished(machines.map((machine, index) => this.#start(machine, index, placement)));
    const neighbours = await this.#namesAndAddresses(placement);
    this.machines = await allFinished(started.map((container) => this.#equip(container, neighbours, placement)));
    signal?.throwIfAborted();
    this.#kept = keep === true;
  }

  async requests(): Promise<HttpRequestRecord[]> {
    // A round trip to each agent brings in what it has seen until now.
    await Promise.allSettled(this.machines.map(({ host }) => host.stat('/')));
    return this.#log.list();
  }

  remove(): Promise<void> {
    this.#removal ??= this.#remove();
    return this.#removal;
  }

  [Symbol.asyncDispose](): Promise<void> {
    return this.remove();
  }

  async #start(machine: MachineSpec, index: number, placement: Placement): Promise<Started> {
    const { keep, signal } = this.options;
    const containerName = `rolecall-${machine.name.replace(/[^\w.-]+/g, '-').slice(0, 30)}-${this.#run}${index || ''}`;
    const labels = { ...this.#labels, [LABELS.machine]: machine.name };
    this.#containers.push(containerName);
    await startContainer(this.docker, containerName, machine, { placement, labels, signal });
    const stopSignal = keep ? 0 : stopSignalOf(machine);
    const channel = await Channel.open(
      execLauncher(this.docker, containerName, machine, { stopSignal, signal }),
      signal,
    );
    this.#channels.push(channel);
    return { machine, containerName, channel };
  }

  /** How the machines reach themselves and each other. Addresses cost a call, and matter only to `http:`. */
  async #namesAndAddresses({ network }: Placement): Promise<string[]> {
    const names = this.options.machines.flatMap((machine) => [machine.name, hostnameOf(machine)]);
    if (!this.options.http?.length || network === 'none' || network === 'host') return names;
    return [...names, ...(await Promise.all(this.#containers.map((name) => addressesOf(this.docker, name)))).flat()];
  }

  async #equip(
    { machine, containerName, channel }: Started,
    neighbours: string[],
    placement: Placement,
  ): Promise<Machine> {
    const { http, signal, progress } = this.options;
    const { name } = machine;
    const [interception] = await Promise.all([
      http?.length
        ? import('./http/interception.js').then(({ intercept }) => intercept(channel, http, neighbours, this.#log))
        : undefined,
      placement.nameserver &&
        watchLookups(channel, (asked) => neighbours.includes(asked) || this.#log.addLookup(asked)),
    ]);
    const host = createHost(channel, { name, env: interception?.env ?? {} });
    if (interception) rememberHttpVariables(host, interception.env);
    if (machine.init === 'systemd') {
      progress?.(`Booting systemd on ${name}`);
      await waitForBoot(host.view({ signal }), name);
    }
    const commit: Machine['commit'] = (tag, labels = {}) => {
      const save = (): Promise<void> => commitContainer(this.docker, containerName, machine.image, tag, labels);
      return interception ? interception.withoutTraces(save) : save();
    };
    return { name, host, containerName, commit };
  }

  async #remove(): Promise<void> {
    if (this.#kept) {
      await Promise.all(this.#channels.map((channel) => channel.close()));
      return;
    }
    for (const channel of this.#channels) channel.destroy();
    await allFinished(this.#containers.map((name) => removeContainer(this.docker, name)));
    if (this.#network) await removeNetwork(this.docker, this.#network);
  }
}

/** Starts the containers of one job, each with an agent. When it rejects, nothing is left behind. */
export async function startEnvironment(docker: Docker, options: EnvironmentOptions): Promise<Environment> {
  const environment = new ContainerEnvironment(docker, options);
  try {
    await environment.start();
  } catch (error) {
    await environment.remove().catch(() => {});
    throw error;
  }
  return environment;
}
