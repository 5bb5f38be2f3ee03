import type { HttpRequestRecord } from '../../../model/events.js';
import type { HttpAnswer, NetworkMode, Sidecar } from '../../../model/target.js';
import { ensureAccount } from '../../agent/account.js';
import { createHost } from '../../agent/agent-host.js';
import { Channel } from '../../agent/channel.js';
import type { Host } from '../../host.js';
import type { Interception } from '../../http/interception.js';
import { RequestLog } from '../../http/request-log.js';
import { watchLookups } from '../../http/sockets.js';
import { rememberHttpVariables } from '../../http/variables.js';
import type { Docker } from '../engine/docker.js';
import { commitContainer, inspectImage } from '../images/saved.js';
import { LABELS, newRunId, ownerLabel } from '../labels.js';
import { NoMachineError } from '../machine/commands.js';
import { noteBootEnded } from '../machine/not-applied.js';
import type { Sidecars } from '../sidecars/index.js';
import { execLauncher } from './agent-exec.js';
import type { OurContainer } from './leftovers.js';
import { addressesOf, choosePlacement, createNetwork, networksOf, placementOf } from './network.js';
import { removeContainer, removeNetwork, removeVolume } from './removal.js';
import { type ContainerSpec, checkContainerSpec, hostnameOf, type Placement, stopSignalOf } from './settings.js';
import { startContainer } from './start.js';
import { waitForBoot } from './systemd.js';
import { createVolume, volumesOf } from './volumes.js';

export type { ContainerSpec };

export interface EnvironmentOptions {
  containers: ContainerSpec[];
  network: NetworkMode;
  /** A network that is someone else's to remove, in place of `network`. */
  existingNetwork?: string | undefined;
  /** With their images as `ensureImage` returned them. */
  sidecars?: Sidecar[] | undefined;
  /** Hears that a sidecar has died. */
  onBroken?: ((error: Error) => void) | undefined;
  http?: HttpAnswer[] | undefined;
  /** The containers outlive `remove()` and this process, provided that they started. */
  keep?: boolean | undefined;
  labels?: Record<string, string> | undefined;
  /** The containers that an earlier run with these options has kept. They are used, and nothing is made. */
  running?: OurContainer[] | undefined;
  /** Aborts the start. Afterwards it has no effect: give Host views their own. */
  signal?: AbortSignal | undefined;
  progress?: ((message: string) => void) | undefined;
}

interface HostContainer {
  name: string;
  host: Host;
  containerName: string;
  /** Why it is a plain container, when it was to be a machine. */
  noMachine?: string | undefined;
  /** Saves the container's disk as an image. */
  commit(tag: string, labels?: Record<string, string>): Promise<void>;
}

export interface Environment extends AsyncDisposable {
  /** In the labels of all that it has made. */
  readonly run: string;
  containers: HostContainer[];
  /** The HTTP requests that the containers have made so far, in order. */
  requests(): Promise<HttpRequestRecord[]>;
  /** Replaces `containers` with new ones. Networks, named volumes and sidecars stay. */
  recreate(containers: ContainerSpec[]): Promise<void>;
  /** Rejects if a sidecar has died. */
  checkSidecars(): Promise<void>;
  /** Safe to call twice. */
  remove(evenIfKept?: boolean): Promise<void>;
}

interface Started {
  spec: ContainerSpec;
  containerName: string;
  channel: Channel;
  imageUser: string | undefined;
  noMachine?: string;
}

const ROOT = /^(root|0|)(:(root|0))?$/;

/** Unlike Promise.all, it leaves nothing running when it rejects. */
async function allFinished<T>(work: Promise<T>[]): Promise<T[]> {
  await Promise.allSettled(work);
  return Promise.all(work);
}

class ContainerEnvironment implements Environment {
  containers: HostContainer[] = [];
  readonly run: string;
  readonly #labels: Record<string, string>;
  readonly #containerNames: string[] = [];
  readonly #channels: Channel[] = [];
  readonly #log = new RequestLog();
  readonly #networks: string[] = [];
  readonly #volumes: string[] = [];
  readonly #sidecarNames: string[] = [];
  #sidecars: Sidecars | undefined;
  #placement: Placement = { network: 'none', own: false };
  #kept = false;
  #removal: Promise<void> | undefined;

  constructor(
    private readonly docker: Docker,
    private readonly options: EnvironmentOptions,
  ) {
    this.run = options.running?.[0]?.run ?? newRunId();
    const kept = String(options.keep === true);
    this.#labels = { ...options.labels, [LABELS.run]: this.run, [LABELS.owner]: ownerLabel(), [LABELS.kept]: kept };
  }

  async start(): Promise<void> {
    const { containers, network, keep, signal, onBroken } = this.options;
    for (const spec of containers) checkContainerSpec(spec, network);
    this.#placement = await this.#choosePlacement();
    if (this.options.running) {
      this.#kept = true;
      return this.#startHosts(containers);
    }
    await this.#createNetworks();
    for (const [name, use] of volumesOf(containers, this.#labels)) {
      this.#volumes.push(name);
      await createVolume(this.docker, name, use, this.#labels);
    }
    await this.#startSidecars();
    await this.#startHosts(containers);
    for (const { host } of this.containers.slice(0, 1)) await this.#sidecars?.ready(host, signal);
    this.#sidecars?.failure.catch((error: Error) => this.#removal ?? onBroken?.(error));
    signal?.throwIfAborted();
    this.#kept = keep === true;
  }

  async recreate(containers: ContainerSpec[]): Promise<void> {
    await this.#removeHosts();
    await this.#startHosts(containers);
  }

  async checkSidecars(): Promise<void> {
    await this.#sidecars?.check();
  }

  async #choosePlacement(): Promise<Placement> {
    const { containers, sidecars = [], network, existingNetwork } = this.options;
    if (existingNetwork !== undefined) return { network: existingNetwork, own: true };
    return choosePlacement(this.docker, network, [...containers, ...sidecars], `rolecall-${this.run}`);
  }

  async #createNetworks(): Promise<void> {
    const { containers, sidecars = [], network: mode, existingNetwork, signal, progress } = this.options;
    if (existingNetwork !== undefined) return;
    const members = [...containers, ...sidecars];
    for (const [name, settings] of networksOf(containers, this.#placement)) {
      signal?.throwIfAborted();
      if (members.length === 1 && !containers[0]?.extras?.links)
        progress?.('The engine has no default bridge, so the target gets a network of its own');
      this.#networks.push(name);
      await createNetwork(this.docker, name, settings, { mode, labels: this.#labels, signal });
    }
    signal?.throwIfAborted();
  }

  async #startSidecars(): Promise<void> {
    const { sidecars: given = [], keep = false, progress } = this.options;
    if (given.length === 0) return;
    progress?.(`Starting ${given.map(({ name }) => name).join(', ')}`);
    const sidecars = given.map((sidecar) => ({
      ...sidecar,
      containerName: `rolecall-${sidecar.name}-${this.run}-sidecar`,
    }));
    this.#sidecarNames.push(...sidecars.map(({ containerName }) => containerName));
    const { Sidecars } = await import('../sidecars/index.js');
    this.#sidecars = new Sidecars(this.docker, {
      sidecars,
      network: this.#placement.network,
      labels: this.#labels,
      keep,
    });
  }

  async #startHosts(containers: ContainerSpec[]): Promise<void> {
    const placement = this.#placement;
    const started = await allFinished(
      containers.map((spec, index) => this.#start(spec, index, placementOf(spec, placement))),
    );
    const neighbours = await this.#namesAndAddresses(placement);
    this.containers = await allFinished(started.map((each) => this.#equip(each, neighbours, placement)));
  }

  async requests(): Promise<HttpRequestRecord[]> {
    // A round trip to each agent brings in what it has seen until now.
    await Promise.allSettled(this.containers.map(({ host }) => host.stat('/')));
    return this.#log.list();
  }

  remove(evenIfKept = false): Promise<void> {
    if (evenIfKept) this.#kept = false;
    this.#removal ??= this.#remove();
    return this.#removal;
  }

  [Symbol.asyncDispose](): Promise<void> {
    return this.remove();
  }

  async #start(spec: ContainerSpec, index: number, placement: Placement): Promise<Started> {
    const containerName = `rolecall-${spec.name.replace(/[^\w.-]+/g, '-').slice(0, 30)}-${this.run}${index || ''}`;
    this.#containerNames.push(containerName);
    const running = this.options.running?.find(({ name }) => name === containerName);
    if (running) return this.#enter({ ...spec, machine: running.labels[LABELS.isMachine] === 'true' }, containerName);
    try {
      return await this.#startAs(spec, containerName, placement);
    } catch (error) {
      if (!(error instanceof NoMachineError && spec.mayBePlain)) throw error;
      await removeContainer(this.docker, containerName);
      const plain = await this.#startAs({ ...spec, machine: false }, containerName, placement);
      return { ...plain, noMachine: error.message };
    }
  }

  async #startAs(spec: ContainerSpec, containerName: string, placement: Placement): Promise<Started> {
    const { signal } = this.options;
    const labels = { ...this.#labels, [LABELS.host]: spec.name, [LABELS.isMachine]: String(spec.machine === true) };
    await startContainer(this.docker, containerName, spec, { placement, labels, signal });
    return this.#enter(spec, containerName);
  }

  async #enter(spec: ContainerSpec, containerName: string): Promise<Started> {
    const { signal } = this.options;
    const image = inspectImage(this.docker, spec.image);
    // It is awaited below, unless the agent fails first.
    image.catch(() => {});
    const channel = await this.#startAgent(spec, containerName, signal);
    const user = spec.extras?.user ?? (await image)?.Config.User ?? '';
    return { spec, containerName, channel, imageUser: ROOT.test(user) ? undefined : user };
  }

  async #startAgent(spec: ContainerSpec, containerName: string, signal?: AbortSignal): Promise<Channel> {
    const stopSignal = this.options.keep ? 0 : stopSignalOf(spec);
    const channel = await Channel.open(execLauncher(this.docker, containerName, spec, { stopSignal, signal }), signal);
    this.#channels.push(channel);
    return channel;
  }

  /** How the containers reach themselves and each other. Addresses cost a call, and matter only to `http:`. */
  async #namesAndAddresses({ network }: Placement): Promise<string[]> {
    const { containers, sidecars = [] } = this.options;
    const names = [
      ...containers.flatMap((spec) => [
        spec.name,
        hostnameOf(spec),
        ...(spec.extras?.links ?? []).flatMap(({ aliases }) => aliases),
      ]),
      ...sidecars.map(({ name }) => name),
    ];
    if (!this.options.http?.length || network === 'none' || network === 'host') return names;
    return [
      ...names,
      ...(await Promise.all(this.#containerNames.map((name) => addressesOf(this.docker, name)))).flat(),
    ];
  }

  /** What each boot needs of its agent. */
  async #awaitBoot(
    { spec, channel }: Started,
    neighbours: string[],
    placement: Placement,
    { signal, isUp }: { signal?: AbortSignal | undefined; isUp?: boolean } = {},
  ): Promise<Interception | undefined> {
    const { http, progress } = this.options;
    const { name } = spec;
    const [interception] = await Promise.all([
      http?.length
        ? import('../../http/interception.js').then(({ intercept }) => intercept(channel, http, neighbours, this.#log))
        : undefined,
      placement.nameserver &&
        watchLookups(channel, (asked) => neighbours.includes(asked) || this.#log.addLookup(asked)),
    ]);
    if (isUp) return interception;
    const host = createHost(channel, { name, kind: 'container', env: {} }).view({ signal });
    if (spec.init === 'systemd') {
      progress?.(`Booting systemd on ${name}`);
      await waitForBoot(host, name);
    }
    if (spec.machine) await noteBootEnded(host);
    return interception;
  }

  async #equip(started: Started, neighbours: string[], placement: Placement): Promise<HostContainer> {
    const { signal, running } = this.options;
    const { spec, containerName, imageUser, noMachine } = started;
    const { name } = spec;
    let interception = await this.#awaitBoot(started, neighbours, placement, { signal, isUp: running !== undefined });
    const host = createHost(started.channel, {
      name,
      kind: spec.machine ? 'machine' : 'container',
      env: interception?.env ?? {},
      imageUser,
      afterReboot: async () => {
        const channel = await this.#startAgent(spec, containerName);
        interception = await this.#awaitBoot({ ...started, channel }, neighbours, placement);
        if (interception) rememberHttpVariables(host, interception.env);
        return { channel, env: interception?.env ?? {} };
      },
    });
    if (interception) rememberHttpVariables(host, interception.env);
    for (const account of spec.accounts ?? []) await ensureAccount(host.view({ signal }), name, account);
    const commit: HostContainer['commit'] = (tag, labels = {}) => {
      const save = (): Promise<void> => commitContainer(this.docker, containerName, spec.image, tag, labels);
      return interception ? interception.withoutTraces(save) : save();
    };
    return { name, host, containerName, noMachine, commit };
  }

  async #removeHosts(): Promise<void> {
    for (const channel of this.#channels.splice(0)) channel.destroy();
    await allFinished(this.#containerNames.splice(0).map((name) => removeContainer(this.docker, name)));
  }

  async #remove(): Promise<void> {
    if (this.#sidecars) await this.#sidecars.close();
    if (this.#kept) {
      await Promise.all(this.#channels.map((channel) => channel.close()));
      return;
    }
    await allFinished([this.#removeHosts(), ...this.#sidecarNames.map((name) => removeContainer(this.docker, name))]);
    await allFinished([
      ...this.#networks.map((name) => removeNetwork(this.docker, name)),
      ...this.#volumes.map((name) => removeVolume(this.docker, name)),
    ]);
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
