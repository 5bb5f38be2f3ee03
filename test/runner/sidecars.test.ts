/** @module-tag live */
import { randomUUID } from 'node:crypto';
import { expect, onTestFinished, test } from 'vitest';
import { startTarget } from '../../src/api/index.js';
import { connectDocker } from '../../src/host/docker/engine/connect.js';
import { printed, rolecall } from '../support/cli.js';
import { DEBIAN_12, POSTGRES } from '../support/images.js';
import { folderWith, offline, runRole } from '../support/scenario.js';

const docker = await connectDocker();
const sidecar = (line: string, rest: string): string =>
  `sidecars: { web: { image: "${DEBIAN_12}", command: [sh, -c, ${JSON.stringify(line)}], ${rest} } }\n`;

test('a sidecar has its files and variables, is waited for, and is in no inventory', async () => {
  const tasks = `
    - { uri: { url: "http://web:8000/page", return_content: true }, register: page }
    - assert: { that: ["page.content == 'hello world'", "groups.all == ['instance']"] }`;
  const line = 'sleep 1; cd /srv; printf " $WHO" >>page; exec python3 -m http.server';
  const rest = 'env: { WHO: world }, files: { /srv/page: page }, wait: { command: "curl -sf localhost:8000" }';
  const result = await runRole({ 'tasks/main.yml': tasks, 'scenarios/page': 'hello' }, sidecar(line, rest));
  expect([result.status, result.error]).toEqual(['passed', undefined]);
});

test.each([
  ['dies at once', 'echo last words; exit 1', 'wait: { log: never }', /sidecar web stopped/],
  [
    'is never ready',
    'echo last words; sleep 600',
    'wait: { command: "false", timeout: 2s }',
    /web was not ready after 2 seconds/,
  ],
  [
    'dies during the role',
    'echo last words; python3 -c "import socket; socket.create_server((\'\', 80)).accept()"',
    'wait: { log: words }',
    /sidecar web stopped/,
  ],
])('a sidecar that %s ends the job with exit 3 and its last output', async (_, line, rest, cause) => {
  const cwd = folderWith({
    'tasks/main.yml': '- wait_for: { host: web, port: 80 }\n- command: sleep 60',
    'scenarios/default.yml': offline(sidecar(line, rest)),
  });
  const { exitCode, all } = await rolecall(cwd, ['test']);
  expect([exitCode, all]).toEqual([3, expect.stringMatching(cause)]);
  expect(all).toContain('last words');
});

test('a killed run leaves no sidecar', async () => {
  const name = randomUUID();
  const cwd = folderWith({
    'tasks/main.yml': '- debug: { msg: under way }\n- command: sleep 600',
    'scenarios/default.yml': offline(
      `name: ${name}\nsidecars: { db: { image: "${POSTGRES}", wait: { log: ready to accept } } }`,
    ),
  });
  onTestFinished(async () => void (await rolecall(cwd, ['prune', '--scenario', name])));
  const filters = { label: [`rolecall.scenario=${name}`], ancestor: [POSTGRES] };
  const count = async () => (await docker.call((client) => client.listContainers({ all: true, filters }))).length;
  const run = rolecall(cwd, ['test', '-v']);
  await printed(run, /under way/);
  expect(await count()).toBe(1);
  run.kill('SIGKILL');
  await expect.poll(count, { timeout: 30_000 }).toBe(0);
});

test('startTarget joins a network of testcontainers, and leaves it standing', async () => {
  process.env.TESTCONTAINERS_HOST_OVERRIDE = 'localhost';
  const { getContainerRuntimeClient, GenericContainer, StartedNetwork, Wait } = await import('testcontainers');
  const client = await getContainerRuntimeClient();
  const name = `rolecall-test-${randomUUID()}`;
  // Its own `Network` cannot be internal.
  const network = new StartedNetwork(client, name, await client.network.create({ Name: name, Internal: true }));
  const web = await new GenericContainer(DEBIAN_12)
    .withAutoCleanup(false)
    .withNetwork(network)
    .withName(name)
    .withCommand(['python3', '-u', '-m', 'http.server'])
    .withWaitStrategy(Wait.forLogMessage('Serving HTTP'))
    .start();
  try {
    await using target = await startTarget({ image: DEBIAN_12, network });
    expect((await target.exec('curl', '-sI', `http://${name}:8000/`)).stdout).toContain('200 OK');
  } finally {
    await web.stop();
    await network.stop();
  }
});
