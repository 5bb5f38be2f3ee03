/** @module-tag live */
import { afterEach, expect, test, vi } from 'vitest';
import { startEnvironment } from '../../../../src/host/docker/containers/environment.js';
import { connectDocker } from '../../../../src/host/docker/engine/connect.js';
import { expireImages } from '../../../../src/host/docker/images/index.js';
import { EnvironmentError } from '../../../../src/model/errors.js';
import { startBreakableEngine } from '../../../support/engines.js';
import { DEBIAN_12 } from '../../../support/images.js';
import { shell, startTarget } from '../../../support/target.js';

const docker = await connectDocker();
afterEach(() => vi.unstubAllEnvs());

async function failureOf(work) {
  const error = await work.then(
    () => 'no failure',
    (reason) => reason,
  );
  expect(error).toBeInstanceOf(EnvironmentError);
  return error.message;
}

const onContainer = ({ environment }, ask) =>
  docker.call((client) => ask(client.getContainer(environment.containers[0].containerName)));

test('a container that stops fails every request, with its exit code and last output', async () => {
  const command = ['sh', '-c', 'trap "echo Goodbye; exit 7" TERM; sleep 600 & wait'];
  await using target = await startTarget(DEBIAN_12, { extras: { command } });
  const nobody = target.host.view({ become: { user: 'nobody' } });
  await nobody.stat('/');
  const running = [nobody.run(['sleep', '600']), target.host.run(['sh', '-c', 'kill 1; sleep 600'])].map(failureOf);
  const message = 'The container of target stopped with exit code 7. Its last output:\nGoodbye';
  expect(await Promise.all(running)).toEqual([message, message]);
  expect(await failureOf(target.host.stat('/'))).toBe(message);
  expect(await target.environment.requests()).toEqual([]);
});

test('a killed agent', async () => {
  await using target = await startTarget();
  const suicide = (host) => failureOf(host.run(['sh', '-c', 'kill -9 $PPID']));
  expect(await suicide(target.host.view({ become: { user: 'nobody' } }))).toMatch(
    /agent for the user nobody was ended/,
  );
  expect(await suicide(target.host)).toMatch(/agent on target was killed.*exit code 137/);
});

test('a container that is out of disk or memory', async () => {
  await using target = await startTarget(DEBIAN_12, { extras: { tmpfs: ['/tmp:size=1m'] } });
  expect(await failureOf(target.host.write('/tmp/f', Buffer.alloc(3_000_000)))).toContain(
    'target is out of disk space',
  );
  expect(await failureOf(target.host.run(['cp', '/dev/zero', '/tmp/f']))).toContain('/tmp is full');

  await onContainer(target, (container) => container.update({ Memory: 64 << 20, MemorySwap: 64 << 20 }));
  expect(await failureOf(target.host.run(['python3', '-c', 'b"x" * 300_000_000']))).toContain(
    'target is out of memory',
  );
});

test.each([
  ['freeze', 'silent for 3 seconds'],
  ['stop', 'ENOENT'],
])('an engine that fails mid-task (%s); the container then stops by itself', async (fault, cause) => {
  using engine = await startBreakableEngine();
  const containers = [{ name: 'target', image: DEBIAN_12, init: 'none' }];
  const environment = await startEnvironment(await connectDocker(engine), { containers, network: 'none' });
  try {
    vi.stubEnv('ROLECALL_ENGINE_TIMEOUT', '3');
    const running = failureOf(environment.containers[0].host.run(['sleep', '600']));
    engine[fault]();
    expect(await running).toMatch(new RegExp(`^The container engine at unix://.* does not answer: .*${cause}`));
    vi.unstubAllEnvs();
    engine.stop();
    const isRunning = async () =>
      (await onContainer({ environment }, (container) => container.inspect())).State.Running;
    await expect.poll(isRunning, { timeout: 30_000 }).toBe(false);
  } finally {
    await onContainer({ environment }, (container) => container.remove({ force: true }));
  }
});

test('a command that is silent for long is no fault; removal from outside is', async () => {
  await using target = await startTarget();
  vi.stubEnv('ROLECALL_ENGINE_TIMEOUT', '3');
  expect(await shell(target.host, 'sleep 4.5; echo done')).toBe('done');
  vi.unstubAllEnvs();

  await onContainer(target, (container) => container.remove({ force: true }));
  expect(await failureOf(target.host.stat('/'))).toMatch(
    /^The container of target (was removed from outside|stopped with exit code 137)/,
  );
});

test('an image without Python, systemd or a shell gets a sentence and a fix', async () => {
  const labels = { 'rolecall.test': `faults-${process.pid}` };
  await using source = await startTarget();
  const without = async (path, tag) => {
    await source.host.system('os.rename', [path, `${path}.away`]);
    await source.environment.containers[0].commit(`rolecall-test/broken:${process.pid}-${tag}`, labels);
    return `rolecall-test/broken:${process.pid}-${tag}`;
  };
  try {
    await source.host.system('os.rename', ['/usr/lib/systemd/systemd', '/srv/systemd']);
    const bare = await without('/usr/bin/python3.11', 'python');
    const noPython = {
      message: expect.stringContaining('lacks Python 3.6 or later'),
      fix: expect.stringContaining('python3'),
    };
    await expect(startTarget(bare)).rejects.toMatchObject(noPython);
    expect(await failureOf(startTarget(bare, { init: 'systemd' }))).toContain('has no systemd');
    await expect(startTarget(await without('/usr/bin/sh', 'shell'))).rejects.toMatchObject(noPython);
  } finally {
    expect(await expireImages(docker, labels)).toHaveLength(2);
  }
});
