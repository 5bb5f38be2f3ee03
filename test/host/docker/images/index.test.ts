/** @module-tag live */
import { randomBytes } from 'node:crypto';
import { afterAll, afterEach, beforeEach, expect, test, vi } from 'vitest';
import { connectDocker } from '../../../../src/host/docker/engine/connect.js';
import { ensureImage, familyImageName, inspectImage } from '../../../../src/host/docker/images/index.js';
import { mirrored } from '../../../../src/host/docker/images/reference.js';
import { InputError } from '../../../../src/model/errors.js';
import { DEBIAN_12 } from '../../../support/images.js';
import { startRegistry } from '../../../support/registry.js';
import { shell, startTarget } from '../../../support/target.js';

const docker = await connectDocker();
// No engine has this version of anything, and the mirror keeps every pull on loopback.
const version = `test-${randomBytes(4).toString('hex')}`;
const registry = await startRegistry([`team/app:${version}`, `library/fedora:${version}`]);
const locked = await startRegistry([`team/secret:${version}`], 'ann:secret');
const made: string[] = [];

beforeEach(() => {
  vi.stubEnv('ROLECALL_REGISTRY_MIRROR', registry.address);
  vi.stubEnv('ROLECALL_BUILD_NETWORK', 'none');
  vi.stubEnv('DOCKER_AUTH_CONFIG', JSON.stringify({ auths: { [locked.address]: { auth: btoa('ann:secret') } } }));
});
afterEach(() => vi.unstubAllEnvs());
afterAll(async () => {
  for (const name of made.reverse()) await docker.call((client) => client.getImage(name).remove());
  registry[Symbol.dispose]();
  locked[Symbol.dispose]();
});

async function offerDebianAs(path) {
  const repo = `${registry.address}/${path}`;
  await docker.call((client) => client.getImage(DEBIAN_12).tag({ repo, tag: version }));
  made.push(`${repo}:${version}`);
}

test.each([
  ['debian', 'm.test/hub/library/debian'],
  ['docker.io/library/debian:12', 'm.test/hub/library/debian:12'],
  [`team/app@sha256:${'a'.repeat(64)}`, `m.test/hub/team/app@sha256:${'a'.repeat(64)}`],
  ['other.test/team/app:1', 'other.test/team/app:1'],
  ['localhost:5000/app', 'localhost:5000/app'],
])('the mirror turns %s into %s', (reference, expected) => {
  expect(mirrored(reference, 'https://m.test/hub/')).toBe(expected);
});

test.each(['Debian', 'a b', '../containers/x', 'debian:', ''])('"%s" is no image name', async (image) => {
  await expect(ensureImage(docker, { image })).rejects.toBeInstanceOf(InputError);
});

test('a local image is used as it is', async () => {
  expect(await ensureImage(docker, { image: DEBIAN_12 })).toBe(DEBIAN_12);
});

test('an image is pulled once for jobs that ask together, and keeps the name it came by', async () => {
  const progress = vi.fn();
  const spec = { image: `team/app:${version}` };
  const names = await Promise.all([ensureImage(docker, spec, { progress }), ensureImage(docker, spec)]);
  made.push(names[0]);
  expect(names).toEqual(Array(2).fill(`${registry.address}/${spec.image}`));
  expect(await ensureImage(docker, spec, { progress })).toBe(names[0]);
  expect(progress.mock.calls.flat().filter((message) => message === `Pulling ${names[0]}`)).toHaveLength(1);
  expect(registry.layerRequests).toHaveLength(2);
  expect(await inspectImage(docker, spec.image)).toBeUndefined();
});

test("a private image is pulled with the user's login, and refused without", async () => {
  made.push(await ensureImage(docker, { image: `${locked.address}/team/secret:${version}` }));
  using other = await startRegistry([`team/secret:${version}`], 'bob:secret');
  await expect(ensureImage(docker, { image: `${other.address}/team/secret:${version}` })).rejects.toMatchObject({
    kind: 'environment',
    fix: expect.stringContaining(`docker login ${other.address}`),
  });
});

test('an image that does not exist, and a registry that does not', async () => {
  await expect(ensureImage(docker, { family: 'rocky', version })).rejects.toMatchObject({
    message: expect.stringContaining(`${registry.address}/rockylinux/rockylinux:${version} does not exist`),
    fix: 'Check its name and version.',
  });
  const gone = await startRegistry([]);
  gone[Symbol.dispose]();
  await expect(ensureImage(docker, { image: `${gone.address}/app` })).rejects.toMatchObject({
    kind: 'environment',
    message: expect.stringMatching(/is not on the engine, and cannot be pulled: .*connection refused/),
  });
});

test('a pull can be aborted', async () => {
  const signal = AbortSignal.timeout(500);
  await expect(ensureImage(docker, { image: `stuck/app:${version}` }, { signal })).rejects.toMatchObject({
    name: 'TimeoutError',
  });
});

test("a family's image is built once, though one of its jobs gives up, and then runs", async () => {
  await offerDebianAs('library/debian');
  const spec = { family: 'debian', version };
  const progress = vi.fn();
  const impatient = new AbortController();
  const abandoned = ensureImage(docker, spec, { signal: impatient.signal, progress: () => impatient.abort('enough') });
  const wanted = ensureImage(docker, spec, { progress });
  await expect(abandoned).rejects.toBe('enough');
  const name = await wanted;
  made.push(name);
  expect(await ensureImage(docker, spec, { progress })).toBe(name);
  expect(progress.mock.calls.flat().filter((message) => message.includes('step 2 of'))).toHaveLength(1);
  await using target = await startTarget(name);
  expect(await shell(target.host.view({ become: { user: 'root' } }), 'python3 -c "import apt; print(1)"')).toBe('1');
});

test('one distribution is never passed off as another', async () => {
  await offerDebianAs('library/ubuntu');
  await expect(ensureImage(docker, { family: 'ubuntu', version })).rejects.toThrow(
    /could not be built.*The base image is not Ubuntu/s,
  );
  expect(await inspectImage(docker, familyImageName('ubuntu', version))).toBeUndefined();
});

test('a base is pulled for a build, whose failure is explained', async () => {
  made.push(`${registry.address}/library/fedora:${version}`);
  await expect(ensureImage(docker, { family: 'fedora', version })).rejects.toThrow(
    /fedora:test-\w+ could not be built/,
  );
});

test('addPython puts a layer on an image, named for its content', async () => {
  await offerDebianAs('team/plain');
  const spec = { image: `team/plain:${version}`, addPython: true };
  const name = await ensureImage(docker, spec);
  made.push(name);
  expect(name).toMatch(/^localhost\/rolecall\/with-python:team-plain-[\da-f]{12}$/);
  expect((await inspectImage(docker, name)).Config.Labels).toMatchObject({ 'rolecall.built-from': made.at(-2) });
});

test("an image that we built on an earlier day gets today's package lists", async () => {
  await offerDebianAs('team/stale');
  const spec = { image: `team/stale:${version}`, addPython: true };
  const built = await ensureImage(docker, spec);
  vi.useFakeTimers({ toFake: ['Date'], now: Date.now() + 24 * 60 * 60 * 1000 });
  const fresh = await ensureImage(docker, spec).finally(() => vi.useRealTimers());
  made.push(built, fresh);
  const history = await docker.call((client) => client.getImage(fresh).history());
  const updates = history.filter(({ CreatedBy }) => CreatedBy.includes('|| apt-get update'));
  expect([fresh, updates.length]).toEqual([expect.stringContaining('rolecall/fresh-lists:'), 1]);
});
