/** @module-tag live */
import { randomUUID } from 'node:crypto';
import { once } from 'node:events';
import { createServer } from 'node:http';
import { PassThrough, Readable } from 'node:stream';
import { execa } from 'execa';
import { expect, test } from 'vitest';
import { startEnvironment } from '../../../../src/host/docker/containers/environment.js';
import {
  listContainers,
  listKeptContainers,
  removeLeftovers,
} from '../../../../src/host/docker/containers/leftovers.js';
import { openShell } from '../../../../src/host/docker/containers/shell.js';
import { connectDocker } from '../../../../src/host/docker/engine/connect.js';
import { expireImages, findImages, inspectImage } from '../../../../src/host/docker/images/index.js';
import { InputError } from '../../../../src/model/errors.js';
import { DEBIAN_12, DEBIAN_13 } from '../../../support/images.js';
import { shell, startTarget } from '../../../support/target.js';

const docker = await connectDocker();
const spec = (name) => ({ name, image: DEBIAN_12, init: 'none' });
const newLabels = () => ({ 'rolecall.test': randomUUID() });
const http = [{ url: 'http://a.example.test/', status: 200, headers: {}, body: Buffer.from('answered') }];
const inspect = ({ containers }) => docker.call((client) => client.getContainer(containers[0].containerName).inspect());

function networksWith(labels) {
  const filters = { label: [`rolecall.test=${labels['rolecall.test']}`] };
  return docker.call((client) => client.listNetworks({ filters }));
}
const remainsOf = async (labels) => [...(await listContainers(docker, labels)), ...(await networksWith(labels))];

test('containers find each other on an internal network, and all is removed', async () => {
  const labels = newLabels();
  {
    await using environment = await startEnvironment(docker, {
      containers: [spec('web_1'), spec('db.test')],
      network: 'none',
      labels,
      http,
    });
    const [web, db] = environment.containers.map(({ host }) => host);
    await shell(db, 'cd /etc; setsid python3 -m http.server 80 >/dev/null 2>&1 &');
    const get = 'curl -sS --retry 30 --retry-delay 1 --retry-connrefused';
    expect(await shell(web, `${get} db.test/hostname $(getent hosts db.test | cut -d" " -f1)/hostname`)).toBe(
      'db.test\ndb.test',
    );
    expect(await shell(db, 'curl -sS a.example.test')).toBe('answered');
    expect(await environment.requests()).toMatchObject([{ url: 'http://a.example.test/', answered: true }]);
    expect(await networksWith(labels)).toMatchObject([{ Internal: true }]);
    expect(await inspect(environment)).toMatchObject({ Mounts: [], HostConfig: { Privileged: false } });
  }
  expect(await remainsOf(labels)).toEqual([]);
});

test('bridge gives an address, whether or not the engine has a default bridge', async () => {
  await using target = await startTarget(DEBIAN_12, { network: 'bridge' });
  expect(await shell(target.host, 'ip -o -4 address show scope global')).toContain('eth0');
});

test("on the engine's own network, hosts with no answers are reached", async () => {
  const server = createServer((request, response) => request.pipe(response)).listen(0, '127.0.0.7');
  await once(server, 'listening');
  try {
    await using target = await startTarget(DEBIAN_12, { network: 'host', http });
    const url = `http://127.0.0.7:${server.address().port}/`;
    expect(await shell(target.host, `curl -sS -d real ${url}; hostname`)).toBe('realtarget');
    expect(await target.environment.requests()).toMatchObject([
      { url, body: 'real', answered: false, forwarded: true },
    ]);
  } finally {
    server.close();
  }
});

test.each([DEBIAN_12, DEBIAN_13])('systemd boots on %s and runs a service, with no privilege left', async (image) => {
  await using target = await startTarget(image, { init: 'systemd' });
  expect(await shell(target.host, 'systemd-run -q -u nap sleep 600; systemctl is-active nap; cat /proc/1/comm')).toBe(
    'active\nsystemd',
  );
  const sets = (await shell(target.host, 'grep -hE "^Cap(Eff|Bnd)" /proc/1/status /proc/self/status')).match(
    /[\da-f]{16}/g,
  );
  expect(sets.map((set) => (BigInt(`0x${set}`) >> 21n) & 1n)).toEqual([0n, 0n, 0n, 0n]);
  expect((await inspect(target.environment)).HostConfig.Privileged).toBe(false);
});

test.each([
  ['a machine with privileges', { containers: [{ ...spec('a'), machine: true, extras: { privileged: true } }] }],
  ["two containers on the engine's network", { containers: [spec('a'), spec('b')], network: 'host' }],
])('refuses %s', async (_name, { containers, network = 'none' }) => {
  // With no such image, nothing could start even if the refusal were missing.
  const harmless = containers.map((spec) => ({ ...spec, image: 'rolecall-test/absent' }));
  await expect(startEnvironment(docker, { containers: harmless, network })).rejects.toBeInstanceOf(InputError);
});

test.each([0, 50, 'boot'])('an abort during the start (at %s) leaves nothing, even with keep', async (moment) => {
  const labels = newLabels();
  const stop = new AbortController();
  const abort = () => stop.abort('enough');
  if (moment !== 'boot') setTimeout(abort, moment);
  const containers = [spec('a'), { ...spec('b'), init: 'systemd' }];
  const options = { containers, network: 'none', labels, keep: true, signal: stop.signal, progress: abort };
  await expect(startEnvironment(docker, options)).rejects.toBe('enough');
  expect(await remainsOf(labels)).toEqual([]);
});

test('one.host that cannot start takes the others with it', async () => {
  const labels = newLabels();
  const containers = [spec('a'), { ...spec('b'), image: 'rolecall-test/absent' }];
  await expect(startEnvironment(docker, { containers, network: 'none', labels })).rejects.toThrow(
    'The container of b did not start',
  );
  expect(await remainsOf(labels)).toEqual([]);
});

test('a saved image holds the disk, starts as its base does, is found by label and expires', async () => {
  const labels = { ...newLabels(), 'rolecall.note': 'a "b" $c' };
  const tag = `rolecall-test/saved:${labels['rolecall.test']}`;
  await using first = await startTarget();
  await first.host.write('/srv/mark', 'prepared');
  await first.environment.containers[0].commit(tag, labels);
  expect(await findImages(docker, labels)).toMatchObject([{ tags: [tag], labels: { ...labels, 'rolecall.run': '' } }]);
  const { Config } = await inspectImage(docker, tag);
  expect([Config.Entrypoint ?? [], Config.Cmd]).toEqual([[], (await inspectImage(docker, DEBIAN_12)).Config.Cmd]);
  {
    await using second = await startTarget(tag);
    expect(String(await second.host.read('/srv/mark'))).toBe('prepared');
    expect(await expireImages(docker, labels)).toEqual([]);
  }
  expect(await expireImages(docker, labels, 3_600_000)).toEqual([]);
  expect(await expireImages(docker, labels)).toHaveLength(1);
  expect(await inspectImage(docker, tag)).toBeUndefined();
});

test("a killed run's containers stop and are swept; live and kept ones stay, and a shell enters those", async () => {
  const labels = newLabels();
  await using live = await startTarget(DEBIAN_12, { labels, name: 'live' });
  const doomed = execa(
    'node',
    ['--import', 'tsx', 'test/host/docker/containers/killed-run.ts', JSON.stringify(labels)],
    {
      reject: false,
    },
  );
  expect((await doomed).signal).toBe('SIGKILL');
  const running = async () =>
    (await listContainers(docker, labels))
      .filter((one) => one.running)
      .map((one) => one.host)
      .sort();
  await expect.poll(running, { timeout: 30_000 }).toEqual(['kept', 'live']);

  await removeLeftovers(docker, { labels });
  expect((await remainsOf(labels)).map(({ standing }) => standing).sort()).toEqual(['kept', 'live']);

  const [kept] = await listKeptContainers(docker, labels);
  const [stdout, stderr] = [new PassThrough(), new PassThrough()];
  const stdin = Readable.from(['hostname; echo e >&2; exit 4']);
  expect(await openShell(docker, kept.name, { stdin, stdout, stderr })).toBe(4);
  expect([String(stdout.read()), String(stderr.read())]).toEqual(['kept\n', 'e\n']);

  const terminal = Object.assign(new PassThrough(), { isTTY: true, rows: 33, columns: 77 });
  const keyboard = Object.assign(new PassThrough(), { isTTY: true });
  keyboard.write('until stty size | grep 77; do sleep 0.1; done; exit\n');
  expect(await openShell(docker, kept.name, { stdin: keyboard, stdout: terminal })).toBe(0);
  expect(String(terminal.read())).toContain('33 77');

  expect((await removeLeftovers(docker, { labels, kept: true })).containers).toEqual([kept.name]);
  expect(await shell(live.host, 'hostname')).toBe('live');
  await expect(openShell(docker, kept.name)).rejects.toThrow('There is no container named');
});
