/** @module-tag live */
import { createHash, randomBytes } from 'node:crypto';
import { Readable } from 'node:stream';
import { buffer } from 'node:stream/consumers';
import { setTimeout as sleep } from 'node:timers/promises';
import { afterAll, beforeAll, describe, expect, test } from 'vitest';
import { connectDocker } from '../../../src/host/docker/engine/connect.js';
import { type Host, HostError } from '../../../src/host/host.js';
import { InputError } from '../../../src/model/errors.js';
import { shell, startTarget, type TestTarget } from '../../support/target.js';

const SCRIPT = 'test/host/agent/script.py';
let target: TestTarget;
let host: Host;
beforeAll(async () => {
  target = await startTarget();
  host = target.host;
});
afterAll(() => target.environment.remove());

const isRunning = async (command) => (await host.run(['pgrep', '-fx', command])).rc === 0;

test('the agent leaves nothing on the disk', async () => {
  await Promise.all([host.run(['true']), host.checksum('/etc/passwd'), host.system('glob.glob', ['/*'])]);
  const { containerName } = target.environment.containers[0];
  const changes = await (await connectDocker()).call((client) => client.getContainer(containerName).changes());
  // dockerode leaves the answer `null` as bytes.
  expect((Buffer.isBuffer(changes) ? JSON.parse(String(changes)) : changes) ?? []).toEqual([]);
});

describe('run', () => {
  test("has the environment and folder that a module's command has under Ansible", async () => {
    const names = async (env) => (await host.view({ env }).run(['env'])).stdout.match(/^\w+/gm).sort();
    expect(await names({})).toEqual(['HOME', 'HOSTNAME', 'LC_CTYPE', 'PATH', 'PWD']);
    expect(await names({ LANG: 'C.UTF-8' })).toEqual(['HOME', 'HOSTNAME', 'LANG', 'PATH', 'PWD']);
    expect(await names({ LANG: 'xx_XX.UTF-8' })).toContain('LC_CTYPE');
    expect(await shell(host, 'pwd; hostname; umask')).toBe('/\ntarget\n0022');
  });

  test('takes a folder, variables, input and another program', async () => {
    const options = { cwd: '/etc', env: { B: 'é' }, stdin: 'in', executable: '/bin/sh' };
    const result = await host
      .view({ env: { A: '1' } })
      .run(['name', '-c', 'echo $0 $PWD $A $B $(cat); echo e >&2; exit 3'], options);
    expect(result).toMatchObject({ rc: 3, stdout: 'name /etc 1 é in\n', stderr: 'e\n', timedOut: false });
  });

  test('carries any bytes, more than a pipe holds', async () => {
    const stdin = randomBytes(3_000_000);
    expect((await host.run(['cat'], { stdin })).stdoutBytes.equals(stdin)).toBe(true);
    expect((await host.run(['true'], { stdin })).rc).toBe(0);
    expect((await host.run(['printf', 'a\\377'])).stdout).toBe('a\ufffd');
  });

  test('gives a reader of stdin nothing, and reports signals and missing programs', async () => {
    expect(await host.run(['cat'])).toMatchObject({ rc: 0, stdout: '' });
    expect((await host.run(['sh', '-c', 'kill -9 $$'])).rc).toBe(-9);
    await expect(host.run(['no-such'])).rejects.toMatchObject({ name: 'HostError', code: 'ENOENT', errno: 2 });
  });

  test('does not wait for a daemon that holds its output, and orphans are reaped', async () => {
    expect(await shell(host, '(sleep 0.1 &); sleep 1234 & echo started')).toBe('started');
    expect(await isRunning('sleep 1234')).toBe(true);
    expect(await shell(host, 'ps -eo stat')).not.toContain('Z');
  });

  test.each(['', 'exec >&- 2>&-;'])('a timeout ends the whole group: %s', async (prefix) => {
    const result = await host.run(['sh', '-c', `${prefix} sleep 2345 & sleep 2345`], { timeoutMs: 100 });
    expect(result).toMatchObject({ rc: -9, timedOut: true });
    await expect.poll(() => isRunning('sleep 2345'), { timeout: 30_000 }).toBe(false);
  });

  test('refuses endless output', async () => {
    const error = await host.run(['head', '-c', '500M', '/dev/zero']).catch((reason) => reason);
    expect(error).toBeInstanceOf(InputError);
    expect(error.message).toContain('more than 32 MB');
  });
});

test.each([
  ['sleep 3456', (view) => view.run(['sleep', '3456'])],
  ['sleep 4321', (view) => view.call(SCRIPT, 'sleep_in_child')],
  ['sleep 5678', (view) => view.view({ become: { user: 'nobody' } }).run(['sleep', '5678'])],
])('requests overlap, and an abort ends %s', async (command, begin) => {
  const stop = new AbortController();
  const view = host.view({ signal: stop.signal });
  const outcome = begin(view).catch((reason) => reason);
  await expect.poll(() => isRunning(command), { timeout: 30_000 }).toBe(true);
  stop.abort('enough');
  expect(await outcome).toBe('enough');
  await expect.poll(() => isRunning(command), { timeout: 30_000 }).toBe(false);
  await expect(view.stat('/')).rejects.toBe('enough');
});

test('many requests overlap on one signal without a warning', async () => {
  const warnings = [];
  process.on('warning', (warning) => warnings.push(warning.name));
  const view = host.view({ signal: new AbortController().signal });
  const found = await Promise.all(Array.from({ length: 64 }, () => view.stat('/etc')));
  expect(found.map(({ type }) => type)).toEqual(Array(64).fill('directory'));
  expect(warnings).toEqual([]);
});

describe('files', () => {
  test('are written, described, listed and read', async () => {
    await host.system('os.mkdir', ['/tmp/é d']);
    await host.write('/tmp/é d/f', 'text', { mode: 0o4750 });
    await host.write('/tmp/é d/empty', '');
    await host.system('os.symlink', ['f', '/tmp/é d/l']);
    await host.system('os.utime', ['/tmp/é d/f', [1, 2.5]]);
    expect(await host.stat('/tmp/é d/l')).toMatchObject({ type: 'link', linkTarget: 'f' });
    expect(await host.stat('/tmp/é d/l', { follow: true })).toMatchObject({
      type: 'file',
      mode: 0o4750,
      owner: 'root',
      size: 4,
      mtime: 2.5,
    });
    expect(await host.stat('/tmp/é d/empty')).toMatchObject({ mode: 0o644, size: 0 });
    expect(await host.stat('/tmp/é d/f/below')).toBeUndefined();
    expect((await host.list('/tmp/é d')).sort()).toEqual(['empty', 'f', 'l']);
    expect(String(await host.read('/tmp/é d/f'))).toBe('text');
    expect(await host.read('/tmp/é d/empty')).toHaveLength(0);
    expect([await host.which('useradd'), await host.which('no-such')]).toEqual(['/usr/sbin/useradd', undefined]);
    expect(await host.view({ env: { A: 'a' } }).expandPath('~/$A/$B')).toBe('/root/a/$B');
  });

  test('a name that is not UTF-8 goes there and back', async () => {
    await shell(host, 'mkdir /tmp/odd; echo found >"/tmp/odd/$(printf "\\377")"');
    expect(String(await host.read(`/tmp/odd/${(await host.list('/tmp/odd'))[0]}`))).toBe('found\n');
  });

  test.each([undefined, { user: 'nobody' }])('are streamed both ways, as %o', async (become) => {
    const content = randomBytes(9_000_000);
    const view = host.view({ become });
    await view.write(`/tmp/big-${become?.user}`, Readable.from([content.subarray(0, 5), content.subarray(5)]));
    expect(await view.checksum(`/tmp/big-${become?.user}`, 'sha256')).toBe(
      createHash('sha256').update(content).digest('hex'),
    );
    expect((await buffer(view.readStream(`/tmp/big-${become?.user}`))).equals(content)).toBe(true);
  });

  test('a reader that waits holds the target back, and one that leaves frees it', async () => {
    const bytesRead = async () => Number(/rchar: (\d+)/.exec(String(await host.read('/proc/self/io')))[1]);
    const before = await bytesRead();
    const stream = host.readStream('/dev/zero');
    await sleep(300);
    expect((await bytesRead()) - before).toBeLessThan(8_000_000);
    stream.destroy();
    await expect.poll(() => shell(host, 'ls -l /proc/$PPID/fd'), { timeout: 30_000 }).not.toContain('/dev/zero');
  });

  test('a failed write leaves the old file and nothing else', async () => {
    await shell(host, 'mkdir /tmp/kept; echo old >/tmp/kept/f');
    const failing = async function* () {
      yield Buffer.alloc(2_000_000);
      throw new Error('the source broke');
    };
    await expect(host.write('/tmp/kept/f', Readable.from(failing()))).rejects.toThrow('the source broke');
    await expect.poll(() => shell(host, 'ls -A /tmp/kept; cat /tmp/kept/f'), { timeout: 30_000 }).toBe('f\nold');
  });

  test('failures are HostErrors that name the path', async () => {
    const missing = { code: 'ENOENT', message: expect.stringContaining("'/no/f'") };
    await expect(host.read('/no/f')).rejects.toMatchObject(missing);
    await expect(buffer(host.readStream('/no/f'))).rejects.toMatchObject(missing);
    await expect(host.write('/no/f', Buffer.alloc(5_000_000))).rejects.toMatchObject(missing);
    await expect(host.system('pwd.getpwnam', ['no-such'])).rejects.toMatchObject({ code: 'KeyError' });
    await expect(host.system('subprocess.call', ['true'])).rejects.toBeInstanceOf(HostError);
  });
});

describe('call', () => {
  test('carries bytes at any depth, and loads a script once', async () => {
    const kwargs = { deep: [{ bytes: Buffer.from([0, 255]) }], text: '☃' };
    expect(await host.call(SCRIPT, 'echo', kwargs)).toEqual({ kwargs, calls: 1 });
    expect(await host.call(SCRIPT, 'echo')).toEqual({ kwargs: {}, calls: 2 });
  });

  test("each call sees its own view's environment", async () => {
    const seen = (env) => host.view({ env }).call(SCRIPT, 'variable', { name: 'A', pause: 0.02 });
    expect(await Promise.all([seen({ A: '1' }), seen({ A: '2' }), seen({})])).toEqual(['1', '2', null]);
  });

  test.each([
    ['divide', 'ZeroDivisionError'],
    ['unsendable', 'TypeError'],
    ['absent', 'AttributeError'],
  ])('%s rejects with %s', async (name, code) => {
    await expect(host.call(SCRIPT, name)).rejects.toMatchObject({ name: 'HostError', code });
  });
});
