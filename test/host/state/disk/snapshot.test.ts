/** @module-tag live */
import { afterAll, beforeAll, expect, test } from 'vitest';
import { globsPattern } from '../../../../src/host/state/disk/globs.js';
import { diffSnapshots, snapshotDisk } from '../../../../src/host/state/disk/index.js';
import { startTarget, type TestTarget } from '../../../support/target.js';

let target: TestTarget;
beforeAll(async () => {
  target = await startTarget();
});
afterAll(() => target.environment.remove());

async function shell(script: string): Promise<void> {
  expect(await target.host.run(['sh', '-ec', script])).toMatchObject({ rc: 0 });
}

test('sees content, mode, owner and links, and nothing that passes', async () => {
  await shell(
    'cd /opt; echo a >text; echo a >mode; echo a >owner; echo a >gone; echo a >same; ln -s a link; printf "\\0a" >binary',
  );
  const options = { ignore: ['*.lock', '/opt/state'] };
  const before = await snapshotDisk(target.host, options);
  await shell(`cd /opt; echo b >text; chmod 600 mode; chown daemon owner; rm gone; ln -sf b link; printf "\\0b" >binary
    echo a >same; touch /tmp/a /var/log/a /var/cache/a a.lock; mkdir -p state/deep; mkfifo pipe
    chmod 700 /usr/bin/tac; echo >>/usr/bin/yes`);

  expect(diffSnapshots(before, await snapshotDisk(target.host, options))).toEqual([
    { path: '/opt/binary', note: 'content changed: 2 bytes, then 2' },
    { path: '/opt/gone', before: 'a\n', after: '', note: 'removed: file 0644 root:root' },
    { path: '/opt/link', note: 'was link to a root:root; is link to b root:root' },
    { path: '/opt/mode', note: 'was file 0644 root:root; is file 0600 root:root' },
    { path: '/opt/owner', note: 'was file 0644 root:root; is file 0644 daemon:root' },
    { path: '/opt/pipe', note: 'added: fifo 0644 root:root' },
    { path: '/opt/text', before: 'a\n', after: 'b\n' },
    { path: '/usr/bin/tac', note: 'was file 0755 root:root; is file 0700 root:root' },
    { path: '/usr/bin/yes', note: expect.stringContaining('content changed') },
  ]);
});

test('takes named roots whole, with names that are not UTF-8', async () => {
  await shell('mkdir -p /tmp/root/.cache; touch /tmp/root/.cache/a "/tmp/root/$(printf "\\377")"');
  const snapshot = await snapshotDisk(target.host, { roots: ['/tmp/root', '/absent'] });
  expect([...snapshot.keys()].sort()).toEqual([
    '/tmp/root',
    '/tmp/root/.cache',
    '/tmp/root/.cache/a',
    '/tmp/root/\udcff',
  ]);
});

test.each([
  ['/etc/a', '/etc/a/b', '/etc/ab'],
  ['/etc/*.conf', '/etc/a.conf', '/etc/d/a.conf'],
  ['/etc/**/a', '/etc/a', '/etc/ba'],
  ['*.log', '/srv/deep/a.log', '/srv/a.logs'],
  ['/a+(b)/[!x]?', '/a+(b)/yz', '/a+(b)/xz'],
])('the glob %s matches %s and not %s', (glob, matched, other) => {
  const pattern = new RegExp(globsPattern([glob]));
  expect([pattern.test(matched), pattern.test(other)]).toEqual([true, false]);
});
