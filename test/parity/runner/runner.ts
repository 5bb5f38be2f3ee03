import { mkdir, mkdtemp, realpath, rm, writeFile } from 'node:fs/promises';
import { tmpdir } from 'node:os';
import { dirname, join } from 'node:path';
import { createAnsibleExecutor } from '../../../src/executor/ansible/executor.js';
import type { Executor, Inventory, RunRequest } from '../../../src/executor/executor.js';
import { type Environment, startEnvironment } from '../../../src/host/docker/containers/environment.js';
import { connectDocker } from '../../../src/host/docker/engine/connect.js';
import { snapshotDisk } from '../../../src/host/state/disk/index.js';
import { InputError, UnsupportedError } from '../../../src/model/errors.js';
import type { ExecutorName, TaskRecord } from '../../../src/model/events.js';
import { DEFAULT_FOLLOWS, type FollowedVersion, type Follows, followsFor } from '../../../src/model/follows.js';
import type { RawDict } from '../../../src/python/values.js';
import { parseYaml } from '../../../src/yaml/load.js';
import {
  DEBIAN_12,
  DEBIAN_13,
  FEDORA_STANDIN,
  RPM_REPOSITORIES,
  RPM_STANDIN,
  UBUNTU_STANDIN,
} from '../../support/images.js';
import { settingsOfCase } from '../case-settings.js';
import { type Capture, observe } from './capture.js';
import type { ParityCase } from './case.js';
import { realAnsible } from './installs.js';
import { CASE_FOLDER, type Observation } from './observation.js';

const IMAGES = {
  debian12: DEBIAN_12,
  debian13: DEBIAN_13,
  rpm: RPM_STANDIN,
  'rpm-repositories': RPM_REPOSITORIES,
  fedora: FEDORA_STANDIN,
  ubuntu: UBUNTU_STANDIN,
};
const CASE_TIMEOUT_MS = 900_000;

export interface VersionOptions {
  version?: FollowedVersion;
  /** Default: that of `version`. */
  follows?: Follows;
  /** False gives the embedded executor no Ansible, so that a case ends where it would borrow. */
  borrows?: boolean;
}

/** Runs cases one at a time, on containers that it keeps until it is closed. */
export class ParityRunner {
  /** Why the last case was refused, which is shown with a difference and never compared. */
  refusal: string | undefined;
  /** The names of the last case's tasks that ran a real module on the embedded executor. */
  borrowed: string[] = [];
  /** Whether the last case ended where it needed an Ansible that it was not given. */
  stoppedToBorrow = false;
  readonly #shared = new Map<string, Environment>();
  #docker: ReturnType<typeof connectDocker> | undefined;

  constructor(private readonly signal: AbortSignal = new AbortController().signal) {}

  async run(parityCase: ParityCase, engineName: ExecutorName, options?: VersionOptions): Promise<Observation> {
    return observe(parityCase, await this.capture(parityCase, engineName, options));
  }

  async capture(parityCase: ParityCase, engineName: ExecutorName, options: VersionOptions = {}): Promise<Capture> {
    this.refusal = undefined;
    this.borrowed = [];
    this.stoppedToBorrow = false;
    const { fresh, init, http, watch } = parityCase;
    const isFresh = fresh || init !== 'none' || Object.keys(http).length > 0 || watch.length > 0;
    const key = JSON.stringify([parityCase.image, parityCase.hosts.map(({ name }) => name)]);
    const environment = (!isFresh && this.#shared.get(key)) || (await this.#start(parityCase));
    if (!isFresh) this.#shared.set(key, environment);
    const folder = await realpath(await mkdtemp(join(tmpdir(), 'rolecall-parity-')));
    let engine: Executor | undefined;
    try {
      engine = await createEngine(engineName, options);
      return await this.#capture(parityCase, engine, environment, folder, options);
    } finally {
      await engine?.close();
      await rm(folder, { recursive: true, force: true });
      if (isFresh) await environment.remove();
    }
  }

  async close(): Promise<void> {
    await Promise.all([...this.#shared.values()].map((environment) => environment.remove()));
    this.#shared.clear();
  }

  async #start({ image, init, machine, hosts, http }: ParityCase): Promise<Environment> {
    this.#docker ??= connectDocker();
    return startEnvironment(await this.#docker, {
      containers: hosts.map(({ name }) => ({ name, image: IMAGES[image], init, machine })),
      network: 'none',
      http: Object.entries(http).map(([url, { method, status, headers, body = '', base64 }]) => ({
        ...{ url, method, status, headers },
        body: base64 === undefined ? Buffer.from(body) : Buffer.from(base64, 'base64'),
      })),
      keep: false,
      labels: {},
      signal: this.signal,
      progress: () => {},
    });
  }

  async #capture(
    parityCase: ParityCase,
    engine: Executor,
    { containers }: Environment,
    folder: string,
    { borrows = true }: VersionOptions,
  ): Promise<Capture> {
    const setup = `set -e; rm -rf ${CASE_FOLDER}; mkdir -m 755 ${CASE_FOLDER}\n${parityCase.setup ?? ''}`;
    const roots = [CASE_FOLDER, ...parityCase.watch];
    const snapshots = () => Promise.all(containers.map(({ host }) => snapshotDisk(host, { roots })));
    for (const { host } of containers) {
      const { rc, stderr } = await host.run(['/bin/sh', '-c', setup]);
      if (rc !== 0) throw new Error(`setup failed with ${rc}: ${stderr}`);
    }
    const before = await snapshots();

    const hosts = parityCase.hosts.map(({ name, groups, vars }, index) => ({
      ...{ name, groups },
      vars: variables(vars, folder),
      host: containers[index].host,
    }));
    const request = await prepareRequest(parityCase, { hosts, groups: new Map(), varsDirs: [] }, folder);
    Object.assign(request.project, await settingsOfCase(folder, parityCase.files, engine.name));
    const signal = AbortSignal.any([this.signal, AbortSignal.timeout(CASE_TIMEOUT_MS)]);
    const runs: Capture['runs'] = [];
    for (const mode of parityCase.runs) {
      const tasks: TaskRecord[] = [];
      const emit: RunRequest['emit'] = (event) => event.type === 'task-end' && tasks.push(event.task);
      const outcome = await engine.run({ ...request, checkMode: mode === 'check', signal, emit }).catch((error) => {
        this.stoppedToBorrow = !borrows && error instanceof UnsupportedError;
        if (!(error instanceof InputError || this.stoppedToBorrow)) throw error;
        this.refusal = error.message;
        return 'refused' as const;
      });
      if (outcome !== 'refused' && outcome.abort) this.refusal = outcome.abort.message;
      this.borrowed.push(...tasks.filter(({ via }) => via === 'borrowed').map(({ name }) => name));
      runs.push({ outcome, tasks });
      if (this.stoppedToBorrow) break;
    }
    const disks = (await snapshots()).map((after, index) => ({
      host: containers[index].name,
      before: before[index],
      after,
    }));
    return { folder, runs, disks };
  }
}

async function createEngine(
  name: ExecutorName,
  { version = DEFAULT_FOLLOWS.version, follows = followsFor(version), borrows = true }: VersionOptions,
): Promise<Executor> {
  if (name === 'ansible') return createAnsibleExecutor(await realAnsible(version));
  const { createEmbeddedExecutor } = await import('../../../src/executor/embedded/executor.js');
  return createEmbeddedExecutor({ follows, ...(borrows && { ansible: () => realAnsible(version) }) });
}

function variables(text: string, folder: string): RawDict {
  return (parseYaml(text, { file: join(folder, 'inventory.yml'), trusted: true }) ?? new Map()) as RawDict;
}

async function prepareRequest({ files, options }: ParityCase, inventory: Inventory, folder: string) {
  const password = options.vault_password === undefined ? undefined : { '.vault-password': options.vault_password };
  for (const [path, text] of Object.entries({ ...files, ...password })) {
    await mkdir(dirname(join(folder, path)), { recursive: true });
    await writeFile(join(folder, path), text, { mode: 0o644 });
  }
  return {
    playbook: { file: join(folder, 'site.yml') },
    inventory,
    project: {
      ...{ rolesPath: [], collectionsPath: [], libraryPath: [], filterPluginsPath: [], cwd: folder, env: {} },
      ...(password && { vaultPasswordFile: join(folder, '.vault-password') }),
    },
    extraVars: variables(options.extra_vars, folder),
    tags: options.tags,
    skipTags: options.skip_tags,
  };
}
