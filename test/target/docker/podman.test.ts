import { existsSync, mkdtempSync, rmSync, writeFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { execa } from 'execa';
import { afterAll, beforeAll, expect, test } from 'vitest';
import { connectDocker, type Docker } from '../../../src/target/docker/connect.js';
import { engineFacts } from '../../../src/target/docker/facts.js';
import { startEnvironment } from '../../../src/target/environment.js';
import { ensureImage, expireImages, findImages } from '../../../src/target/images.js';
import { listContainers, removeLeftovers } from '../../../src/target/leftovers.js';
import { DEBIAN_12 } from '../../support/images.js';
import { shell } from '../../support/target.js';

const folder = mkdtempSync(join(tmpdir(), 'rolecall-podman-'));
const socket = join(folder, 'api.sock');
const stop = new AbortController();
let service: Promise<unknown>;
let docker: Docker;

beforeAll(async () => {
  const settings = `
[containers]
default_ulimits = ["nofile=1024:4096", "nproc=4096:4096"]
[engine]
runtime = "runc"
cgroup_manager = "cgroupfs"
events_logger = "none"
tmp_dir = "${folder}/tmp"
[network]
network_config_dir = "${folder}/networks"`;
  writeFileSync(join(folder, 'containers.conf'), settings);
  const args = [
    '--root',
    `${folder}/root`,
    '--runroot',
    `${folder}/run`,
    'system',
    'service',
    '--time=0',
    `unix://${socket}`,
  ];
  const env = { CONTAINERS_CONF: join(folder, 'containers.conf') };
  service = execa('podman', args, { env, cancelSignal: stop.signal }).catch((error) => {
    if (!error.isCanceled) throw error;
  });
  await Promise.race([service, expect.poll(() => existsSync(socket), { timeout: 60_000 }).toBe(true)]);
  docker = await connectDocker({ env: { DOCKER_HOST: `unix://${socket}` } });
  const saved = await (await (await connectDocker()).client()).getImage(DEBIAN_12).get();
  await (await (await docker.client()).loadImage(saved)).toArray();
});

afterAll(async () => {
  stop.abort();
  await service;
  await execa('umount', [join(folder, 'root/overlay')], { reject: false });
  rmSync(folder, { recursive: true, force: true });
});

test("Podman's socket serves a job: become, http, a saved image and removal", async () => {
  expect(await engineFacts(docker)).toMatchObject({ product: 'Podman', osType: 'linux' });
  const image = await ensureImage(docker, { image: DEBIAN_12 });
  const http = [{ url: 'https://a.example.test/', status: 200, headers: {}, body: Buffer.from('answered') }];
  const labels = { 'rolecall.test': 'a "b" $c' };
  {
    await using environment = await startEnvironment(docker, {
      machines: [{ name: 'pod', image, init: 'none' }],
      network: 'none',
      http,
    });
    const { host, commit } = environment.machines[0];
    expect(await shell(host.view({ become: { user: 'nobody' } }), 'hostname; curl -sS https://a.example.test/')).toBe(
      'pod\nanswered',
    );
    await commit('localhost/rolecall-test/saved:1', labels);
    expect(await removeLeftovers(docker)).toEqual({ containers: [], networks: [] });
    expect(await listContainers(docker)).toMatchObject([{ machine: 'pod', standing: 'live', running: true }]);
    await expect(host.run(['sh', '-c', 'kill 1; sleep 600'])).rejects.toThrow(
      'The container of pod stopped with exit code 0.',
    );
  }
  expect(await listContainers(docker)).toEqual([]);
  expect(await findImages(docker, { 'rolecall.test': undefined })).toMatchObject([{ labels }]);
  expect(await expireImages(docker, { 'rolecall.test': undefined })).toHaveLength(1);
});

test('systemd boots under Podman', async () => {
  await using environment = await startEnvironment(docker, {
    machines: [{ name: 'pod', image: DEBIAN_12, init: 'systemd' }],
    network: 'none',
  });
  expect(await shell(environment.machines[0].host, 'systemd-run -q -u nap sleep 600; systemctl is-active nap')).toBe(
    'active',
  );
});
