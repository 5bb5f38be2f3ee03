/** @module-tag live */
import { expect, it } from 'vitest';
import { startTarget } from '../../src/api/vitest.js';
import { listContainers } from '../../src/host/docker/containers/leftovers.js';
import { connectDocker } from '../../src/host/docker/engine/connect.js';
import { DEBIAN_13 } from '../support/images.js';
import { folderWith } from '../support/scenario.js';

const ROLES = {
  'sound/defaults/main.yml': 'place: /etc/default-place\n',
  'sound/tasks/main.yml': `
    - package: { name: rolecall-app }
    - get_url: { url: https://files.example.test/a, dest: "{{ place }}", mode: "0640" }
    - file: { src: "{{ place }}", dest: /etc/link, state: link }
    - name: Try
      block: [{ name: Stumble, command: "false", changed_when: false }]
      rescue: [{ debug: {} }]`,
  'restless/tasks/main.yml': '- { name: Always changes, command: "true" }\n',
  'broken/tasks/main.yml': '- { name: Give up, fail: { msg: out of luck } }\n',
  body: 'downloaded',
};

it('gives a target whose matchers pass on a sound role and explain a faulty one', async () => {
  const cwd = folderWith(ROLES);
  const http = { 'https://files.example.test/a': { file: 'body' } };
  await using target = await startTarget({ image: DEBIAN_13, network: 'none', http, cwd });
  await expect(expect(target).toBeIdempotent()).rejects.toThrow('No role has been applied');
  await expect(target).not.toHavePackage('rolecall-app');

  const run = await target.apply('sound', { vars: { place: '/etc/here' } });
  expect(run.recap.instance).toMatchObject({ changed: 3, rescued: 1 });
  await expect(target).toHaveConverged();
  await expect(target).toBeIdempotent({ strict: true });
  await expect(target).toHavePackage('rolecall-app', '>=1.9');
  await expect(target).toHaveFile('/etc/here', { mode: '0640', content: 'downloaded' });
  await expect(target).toHaveSymlink('/etc/link', '{{ place }}');
  await expect(target).toHaveRescued('Try');
  await expect(target).toMeet({ commands: { 'rolecall-app': { version: '1.10' } } });
  expect((await target.exec('cat', '/etc/link')).stdout).toBe('downloaded');

  await expect(expect(target).toHavePackage('rolecall-app', '>=2')).rejects.toThrow('1.10-1');
  await expect(expect(target).toHaveFile('/etc/here', { mode: '0600' })).rejects.toThrow('0640');
  await expect(expect(target).toHaveSymlink('/etc/here')).rejects.toThrow('not a link');
  await expect(expect(target).not.toHaveRescued('Try')).rejects.toThrow('Expected otherwise');
  await expect(expect(target).toMeet({ flies: {} })).rejects.toMatchObject({ fix: expect.stringContaining('files') });

  await target.apply('restless');
  await expect(expect(target).toBeIdempotent()).rejects.toThrow(
    /1 task changed on the second run[\s\S]*Always changes/,
  );
  await target.apply('broken');
  await expect(expect(target).toHaveConverged()).rejects.toThrow('out of luck');
});

it('removes the container at the end of the block', async () => {
  const docker = await connectDocker();
  const ours = async () =>
    (await listContainers(docker)).filter(({ labels }) => labels['rolecall.owner']?.startsWith(`${process.pid} `));
  {
    await using _target = await startTarget({ image: DEBIAN_13, network: 'none' });
    expect(await ours()).toHaveLength(1);
  }
  expect(await ours()).toEqual([]);
});
