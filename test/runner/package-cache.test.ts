/** @module-tag live */
import { readFileSync, statSync, utimesSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { beforeEach, expect, it, vi } from 'vitest';
import { listContainers } from '../../src/host/docker/containers/leftovers.js';
import { connectDocker } from '../../src/host/docker/engine/connect.js';
import { JOB_LABELS } from '../../src/runner/job-labels.js';
import { DEBIAN_12, FEDORA_STANDIN, RPM_STANDIN } from '../support/images.js';
import { ownCache } from '../support/own-cache.js';
import { folderWith, offline, runFolder } from '../support/scenario.js';

let cache: ReturnType<typeof ownCache>;
beforeEach(() => {
  cache = ownCache();
});

const stored = () => cache.filesIn('packages/files');

/** The image's own repository, over HTTP on its loopback. */
function roleWith(task = 'package: { name: rolecall-app }', before = 'true') {
  const serve = `${before}
setsid python3 -m http.server -d / -b 127.0.0.1 8000 >/dev/null 2>/var/log/mirror </dev/null &
until curl -sI 127.0.0.1:8000 >/dev/null; do sleep 0.1; done
if [ -d /etc/yum.repos.d ]; then sed -i 's|baseurl=file://|baseurl=http://127.0.0.1:8000|' /etc/yum.repos.d/*
else sed -i 's|file:|http://127.0.0.1:8000|' /etc/apt/sources.list; apt-get update; fi`;
  return folderWith({
    'tasks/main.yml': `
      - shell: ${JSON.stringify(serve)}
      - ${task}
      - shell: grep -oE '[^/]+[.](deb|rpm) ' /var/log/mirror || true
      - shell: find /var/cache -name '*.deb' -o -name '*.rpm' -o -name '.rolecall*' | sort`,
    'scenarios/default.yml': offline('expect: { idempotent: false }'),
  });
}

async function run(cwd: string, options = {}) {
  const [result] = (await runFolder(cwd, options)).results;
  const [, , install, fetched, left] = result.runs[0].tasks;
  return { status: install.status, fetched: fetched?.result.stdout_lines.length, left: left?.result.stdout };
}

it.each([
  ['apt', DEBIAN_12, 'embedded'],
  ['apt', DEBIAN_12, 'ansible'],
  ['dnf 4', RPM_STANDIN, 'embedded'],
  ['dnf 4', RPM_STANDIN, 'ansible'],
  ['dnf 5', FEDORA_STANDIN, 'embedded'],
  ['dnf 5', FEDORA_STANDIN, 'ansible'],
])('%s fetches nothing the second time, on %s and %s, and leaves the same files', async (_name, image, engine) => {
  const options = { images: [image], engine };
  const first = await run(roleWith(), options);
  expect(first).toMatchObject({ status: 'changed', fetched: 3 });
  expect(await run(roleWith(), options)).toEqual({ ...first, fetched: 0 });
  // Another task, which is lent more than it needs.
  const fewer = roleWith('package: { name: rolecall-lib }');
  expect(await run(fewer, options)).toEqual({ ...(await run(fewer, { ...options, cache: false })), fetched: 0 });
});

it.each([DEBIAN_12, RPM_STANDIN, FEDORA_STANDIN])('a damaged file is fetched again on %s', async (image) => {
  const options = { images: [image] };
  await run(roleWith(), options);
  for (const file of stored()) writeFileSync(file, Buffer.alloc(statSync(file).size, 1));
  expect(await run(roleWith(), options)).toMatchObject({ status: 'changed', fetched: 3 });
  expect(await run(roleWith(), options)).toMatchObject({ status: 'changed', fetched: 0 });
});

it('cannot make a package install that the index no longer has', async () => {
  await run(roleWith());
  const gone = 'cd /srv/repo; rm rolecall-lib*; apt-ftparchive packages . >Packages';
  expect(await run(roleWith(undefined, gone))).toMatchObject({ status: 'failed' });
});

it('is off under --no-cache, and whole after runs at once and a killed one', async () => {
  await run(roleWith(), { cache: false });
  expect(stored()).toEqual([]);
  await Promise.all([run(roleWith()), run(roleWith()), run(roleWith())]);
  expect(stored()).toHaveLength(3);
  expect((await run(roleWith(), { cache: false })).fetched).toBe(3);

  const draft = join(cache.folder, 'packages/files/killed.tmp');
  writeFileSync(draft, 'half');
  utimesSync(draft, 1, 1);
  const [list] = cache.filesIn('packages/lists');
  writeFileSync(`${list}.killed.tmp`, readFileSync(list).subarray(0, 50));
  expect((await run(roleWith())).fetched).toBe(0);
  expect(stored()).toHaveLength(3);
});

it('keeps to its size limit', async () => {
  vi.stubEnv('ROLECALL_PACKAGES_MB', '0.002');
  await run(roleWith());
  const sizes = stored().map((file) => statSync(file).size);
  expect(sizes.length).toBeGreaterThan(0);
  expect(sizes.reduce((sum, size) => sum + size)).toBeLessThanOrEqual(2000);
});

it.each(['embedded', 'ansible'])('refuses a limit that is no number on %s, and leaves no container', async (engine) => {
  vi.stubEnv('ROLECALL_PACKAGES_MB', 'lots');
  const cwd = roleWith();
  const name = `bad-limit-${engine}-${process.pid}`;
  writeFileSync(join(cwd, 'scenarios/default.yml'), offline(`name: ${name}`));
  const [result] = (await runFolder(cwd, { engine })).results;
  expect(result.error?.message).toContain('ROLECALL_PACKAGES_MB is "lots"');
  expect(result.scenario).toBe(name);
  const containers = await listContainers(await connectDocker());
  expect(containers.filter(({ labels }) => labels[JOB_LABELS.scenario] === name)).toEqual([]);
});
