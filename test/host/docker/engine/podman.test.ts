/** @module-tag live */
import { existsSync, mkdtempSync, rmSync, writeFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { execa } from 'execa';
import { afterAll, beforeAll, expect, test, vi } from 'vitest';
import { startEnvironment } from '../../../../src/host/docker/containers/environment.js';
import { listContainers, removeLeftovers } from '../../../../src/host/docker/containers/leftovers.js';
import { connectDocker, type Docker } from '../../../../src/host/docker/engine/connect.js';
import { engineFacts } from '../../../../src/host/docker/engine/facts.js';
import { ensureImage, expireImages, findImages } from '../../../../src/host/docker/images/index.js';
import { DEBIAN_12 } from '../../../support/images.js';
import { shell } from '../../../support/target.js';

const IMAGE = 'localhost/rolecall-test/trimmed-debian:12';
// Copying the image is most of this file's time.
const UNNEEDED = [
  'srv/repo',
  'var/lib/apt',
  'var/lib/dpkg',
  'var/cache',
  'usr/share/doc',
  'usr/share/locale',
  'usr/share/man',
  'usr/lib/*/perl*',
  'usr/lib/*/gconv',
];
const folder = mkdtempSync(join(tmpdir(), 'rolecall-podman-'));
const socket = join(folder, 'api.sock');
const stop = new AbortController();
let service: Promise<unknown>;
let docker: Docker;

beforeAll(async () => {
  const settings = `
[engine]
runtime = "runc"
cgroup_manager = "cgroupfs"
events_logger = "none"
tmp_dir = "${folder}/tmp"
[network]
network_config_dir = "${folder}/networks"`;
  writeFileSync(join(folder, 'containers.conf'), settings);
  const storage = ['--root', `${folder}/root`, '--runroot', `${folder}/run`];
  const args = [...storage, 'system', 'service', '--time=0', `unix://${socket}`];
  const env = { CONTAINERS_CONF: join(folder, 'containers.conf') };
  const skipped = UNNEEDED.map((path) => `--exclude=./${path}`);
  const pack = [
    'run',
    '--rm',
    '--network=none',
    '--log-driver=none',
    DEBIAN_12,
    'tar',
    '-c',
    '--one-file-system',
    ...skipped,
    '-C/',
    '.',
  ];
  await execa('docker', pack, { stdout: { file: `${folder}/root.tar` }, buffer: false });
  await execa(
    'podman',
    [...storage, 'import', '--change', `ENV PATH=/usr/sbin:/usr/bin`, `${folder}/root.tar`, IMAGE],
    { env },
  );
  service = execa('podman', args, { env, cancelSignal: stop.signal }).catch((error) => {
    if (!error.isCanceled) throw error;
  });
  await Promise.race([service, vi.waitUntil(() => existsSync(socket), 60_000)]);
  docker = await connectDocker({ env: { DOCKER_HOST: `unix://${socket}` } });
});

afterAll(async () => {
  stop.abort();
  await service;
  await execa('umount', [join(folder, 'root/overlay')], { reject: false });
  rmSync(folder, { recursive: true, force: true });
});

test("Podman's socket serves a job: become, http, a saved image and removal", async () => {
  expect(await engineFacts(docker)).toMatchObject({ product: 'Podman', osType: 'linux' });
  const image = await ensureImage(docker, { image: IMAGE });
  const http = [{ url: 'https://a.example.test/', status: 200, headers: {}, body: Buffer.from('answered') }];
  const labels = { 'rolecall.test': 'a "b" $c' };
  {
    await using environment = await startEnvironment(docker, {
      containers: [{ name: 'pod', image, init: 'none' }],
      network: 'none',
      http,
    });
    const { host, commit } = environment.containers[0];
    expect(await shell(host.view({ become: { user: 'nobody' } }), 'hostname; curl -sS https://a.example.test/')).toBe(
      'pod\nanswered',
    );
    await commit('localhost/rolecall-test/saved:1', labels);
    expect(await removeLeftovers(docker)).toEqual({ containers: [], networks: [] });
    expect(await listContainers(docker)).toMatchObject([{ host: 'pod', standing: 'live', running: true }]);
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
    containers: [{ name: 'pod', image: IMAGE, init: 'systemd' }],
    network: 'none',
  });
  expect(await shell(environment.containers[0].host, 'systemd-run -q -u nap sleep 600; systemctl is-active nap')).toBe(
    'active',
  );
});
