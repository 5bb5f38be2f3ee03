// A process of its own for one job's sidecars. testcontainers takes its engine from the environment and keeps it for
// the process's life, and a process that outlives a killed run can still remove them.
import { once } from 'node:events';
import { createServer } from 'node:net';
import { join } from 'node:path';
import { pipeline } from 'node:stream';
import { isDirectory } from '../../../local/paths.js';
import { scratchFolder } from '../../../local/scratch.js';
import { messageOf } from '../../../model/errors.js';
import { removeContainer } from '../containers/removal.js';
import { connectDocker } from '../engine/connect.js';
import { dialerFor } from '../engine/dial.js';
import type { Docker } from '../engine/docker.js';
import type { KeeperNews, KeeperOrders, PlacedSidecar } from './index.js';

const OUTPUT_KEPT = 2000;

const tell = (news: KeeperNews): void => void process.send?.(news, () => {});

/** testcontainers knows neither contexts nor ssh://, so it gets our engine on a socket. */
async function offerEngine(docker: Docker): Promise<void> {
  const env = { ...process.env };
  const dial = await dialerFor(docker.endpoint, env);
  const folder = scratchFolder();
  const socket = join(folder, 'engine');
  const server = createServer({ allowHalfOpen: true }, (client) => pipeline(client, dial(), client, () => {}));
  await once(server.listen(socket), 'listening');
  for (const name of Object.keys(env)) if (/^(DOCKER_|TESTCONTAINERS_)/.test(name)) delete process.env[name];
  // The user's ~/.testcontainers.properties could name another engine.
  Object.assign(process.env, {
    HOME: folder,
    DOCKER_HOST: `unix://${socket}`,
    TESTCONTAINERS_HOST_OVERRIDE: 'localhost',
  });
}

async function start(sidecar: PlacedSidecar, { network, labels }: KeeperOrders): Promise<void> {
  const { GenericContainer, Wait } = await import('testcontainers');
  const { name, containerName, image, env, command, files, wait } = sidecar;
  let output = '';
  const fail = (how: string): void => tell({ name, failed: how, output: output.trim() });
  // `withNetworkAliases` would put it on the default bridge too, which leads out of a job that has no network.
  class Aliased extends GenericContainer {
    protected override async beforeContainerCreated(): Promise<void> {
      this.createOpts.NetworkingConfig = { EndpointsConfig: { [network]: { Aliases: [name] } } };
    }
  }
  const container = new Aliased(image)
    .withName(containerName)
    .withLabels(labels)
    .withAutoCleanup(false)
    .withNetworkMode(network)
    .withEnvironment(env)
    .withCopyFilesToContainer(files.filter(({ source }) => !isDirectory(source)))
    .withCopyDirectoriesToContainer(files.filter(({ source }) => isDirectory(source)))
    .withStartupTimeout(wait.timeoutMs + 60_000)
    .withLogConsumer((stream) =>
      stream
        .on('data', (text: string) => {
          output = (output + text).slice(-OUTPUT_KEPT);
        })
        .on('end', () => fail('stopped')),
    );
  if (command) container.withCommand(command);
  const waits = [
    ...(wait.log === undefined ? [] : [Wait.forLogMessage(wait.log)]),
    ...(wait.command === undefined ? [] : [Wait.forSuccessfulCommand(wait.command)]),
    ...(wait.healthy ? [Wait.forHealthCheck()] : []),
  ];
  // Ours comes first, while the container is still there to be quoted.
  const timer = setTimeout(() => fail(`was not ready after ${wait.timeoutMs / 1000} seconds`), wait.timeoutMs);
  try {
    await container.withWaitStrategy(Wait.forAll(waits)).start();
    tell({ name });
  } catch (error) {
    fail(/Log stream ended/.test(messageOf(error)) ? 'stopped' : `did not start: ${messageOf(error)}`);
  }
  clearTimeout(timer);
}

async function keep(orders: KeeperOrders): Promise<void> {
  const docker = await connectDocker();
  const leave = async (): Promise<void> => {
    if (!orders.keep)
      await Promise.allSettled(orders.sidecars.map(({ containerName }) => removeContainer(docker, containerName)));
    process.exit();
  };
  process.once('disconnect', leave);
  if (!process.connected) return leave();
  await offerEngine(docker);
  await Promise.all(orders.sidecars.map((sidecar) => start(sidecar, orders)));
}

process.once('message', keep).once('SIGTERM', () => process.exit());
