import { realpathSync } from 'node:fs';
import { tmpdir, userInfo } from 'node:os';
import { expect, test } from 'vitest';
import { startLocalHost } from '../../src/host/local-host.js';
import { EnvironmentError } from '../../src/model/errors.js';
import { shell } from '../support/target.js';

test('runs here, in the given folder and environment, and becomes its own user without sudo', async () => {
  await using local = await startLocalHost({ cwd: tmpdir(), env: { GIVEN: 'yes', SUDO_USER: '' } });
  const self = local.host.view({ become: { user: userInfo().username } });
  expect(await shell(self, 'echo $(pwd -P) $GIVEN $SUDO_USER')).toBe(`${realpathSync(tmpdir())} yes`);
});

test('closing ends what is running', async () => {
  const { host, close } = await startLocalHost();
  const agent = Number(await shell(host, 'echo $PPID'));
  const running = host.run(['sleep', '600']).catch((error) => error);
  await host.stat('/');
  await close();
  expect(await running).toBeInstanceOf(EnvironmentError);
  expect(() => process.kill(agent, 0)).toThrow('ESRCH');
});

test('says so when there is no Python', async () => {
  await expect(startLocalHost({ env: { PATH: '/nowhere' } })).rejects.toMatchObject({
    kind: 'environment',
    message: expect.stringContaining('Tasks on localhost need Python'),
    fix: 'Install python3 and put it on PATH.',
  });
});

test('an agent that sends no frames is given up', async () => {
  await using local = await startLocalHost();
  const garbled = local.host.call('test/host/agent/script.py', 'garble');
  await expect(garbled).rejects.toThrow("Rolecall's agent on localhost sent something that is not an answer");
});
