/** @module-tag live */
import { execa } from 'execa';
import { afterAll, beforeAll, expect, test } from 'vitest';
import { BecomeError, type Host } from '../../../src/host/host.js';
import { shell, startTarget, type TestTarget } from '../../support/target.js';

let target: TestTarget;
let host: Host;
beforeAll(async () => {
  target = await startTarget();
  host = target.host;
  await shell(host, 'useradd -m -s /bin/bash ann');
});
afterAll(() => target.environment.remove());

const as = (user, rest = {}) => host.view({ become: { user, ...rest } });

test("root becomes root through sudo, as over Ansible's docker connection", async () => {
  expect(await shell(as('root'), 'echo $SUDO_USER $USER $HOME $PWD')).toBe('root root /root /');
});

test.each([
  [{}, 'ann /home/ann / root 1'],
  [{ method: 'su' }, 'ann /home/ann / 1'],
  [{ flags: '-i' }, 'ann /home/ann /home/ann root 1'],
])('another user, with %o', async (rest, expected) => {
  await shell(host, 'echo "echo Welcome" >>/home/ann/.profile');
  const view = as('ann', rest).view({ env: { A: '1' } });
  expect(await shell(view, 'echo $(id -un) $HOME $(pwd) $SUDO_USER $A')).toBe(expected);
  await expect(view.read('/etc/shadow')).rejects.toMatchObject({ code: 'EACCES' });
});

test('an agent is kept while nothing changes, and sees new groups and settings', async () => {
  expect(await shell(as('ann'), 'echo $PPID')).toBe(await shell(as('ann'), 'echo $PPID'));
  expect(await shell(as('root'), 'id -Gn')).toBe('root');
  await shell(host, 'usermod -aG adm root; usermod -aG adm ann');
  expect(await shell(as('root'), 'id -Gn')).toBe('root adm');
  expect(await shell(as('ann'), 'id -Gn')).toBe('ann adm');
  await host.write('/etc/sudoers.d/path', 'Defaults secure_path=/usr/sbin:/usr/bin:/added\n', { mode: 0o440 });
  expect(await shell(as('root'), 'echo $PATH')).toBe('/usr/sbin:/usr/bin:/added');
});

test('an idle agent does not keep its user from being removed', async () => {
  await shell(host, 'useradd brief');
  await as('brief').stat('/');
  await shell(as('root'), 'userdel brief');
  await expect(as('brief').stat('/')).rejects.toThrow('unknown user brief');
});

test('a name is never read as shell', async () => {
  await expect(as("a'; touch /tmp/ran; '").stat('/')).rejects.toBeInstanceOf(BecomeError);
  expect(await host.stat('/tmp/ran')).toBeUndefined();
});

test('a task that breaks sudo finishes, and the next one fails', async () => {
  const task = as('root');
  await task.system('os.rename', ['/usr/bin/sudo', '/usr/bin/sudo.away']);
  expect(await shell(task, 'id -un')).toBe('root');
  const failure = { rc: 127, stderr: '/bin/sh: 1: sudo: not found\n' };
  await expect(as('root').stat('/')).rejects.toMatchObject({ failure });
  await host.system('os.rename', ['/usr/bin/sudo.away', '/usr/bin/sudo']);
});

test('a password is never waited for, and a user who is not root can have answers too', async () => {
  const image = `rolecall-test/as-ann:${process.pid}`;
  await execa('docker', ['commit', '--change', 'USER ann', target.environment.containers[0].containerName, image]);
  try {
    const http = [{ url: 'https://a.example.test/', status: 200, headers: {}, body: Buffer.from('x') }];
    await using unprivileged = await startTarget(image, { http });
    const ann = unprivileged.host.view({ login: unprivileged.host.imageUser });
    expect(await shell(ann, 'echo $(id -un) $HOME')).toBe('ann /home/ann');
    const become = (rest) => ann.view({ become: { user: 'root', ...rest } }).stat('/');
    await expect(become({})).rejects.toThrow('a password is required');
    await expect(become({ flags: '-S' })).rejects.toThrow('no password was provided');
    await expect(become({ method: 'su' })).rejects.toThrow('Authentication failure');
    expect(await shell(ann, 'curl -sS https://a.example.test/; wget -qO- https://a.example.test/')).toBe('xx');
  } finally {
    await execa('docker', ['rmi', image]);
  }
});
