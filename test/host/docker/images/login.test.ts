import { mkdirSync, mkdtempSync, rmSync, writeFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { afterAll, expect, test } from 'vitest';
import { loginFor } from '../../../../src/host/docker/images/login.js';

const HOME = mkdtempSync(join(tmpdir(), 'rolecall-login-'));
afterAll(() => rmSync(HOME, { recursive: true }));

const helpers = {
  store: `read server; [ "$1" = get ] && echo '{"Username": "store", "Secret": "for '$server'"}'`,
  own: `echo '{"Username": "own", "Secret": "s", "ServerURL": "https://r.test"}'`,
  token: `echo '{"Username": "<token>", "Secret": "t"}'`,
  empty: 'echo credentials not found; exit 1',
  garbled: 'echo hello',
};
for (const [name, script] of Object.entries(helpers))
  writeFileSync(join(HOME, `docker-credential-${name}`), `#!/bin/sh\n${script}\n`, { mode: 0o755 });

const serveraddress = 'r.test';
const auths = { 'r.test': { auth: btoa('ann:a:b') } };
const ann = { username: 'ann', password: 'a:b', serveraddress };
const stored = { username: 'store', password: 'for r.test', serveraddress };
const login = (server, config) => loginFor(server, { HOME, PATH: HOME, DOCKER_AUTH_CONFIG: JSON.stringify(config) });

test.each([
  ['an encoded login', { auths }, ann],
  ['a key with a scheme', { auths: { 'https://r.test': auths['r.test'] } }, ann],
  ['a plain login', { auths: { 'r.test': { username: 'ann', password: 'a:b' } } }, ann],
  ['a token', { auths: { 'r.test': { identitytoken: 't' } } }, { identitytoken: 't', serveraddress }],
  ["other registries' logins", { auths: { 'our.test': auths['r.test'], 'r.test:5000': auths['r.test'] } }, undefined],
  ['the store before the file', { auths, credsStore: 'store' }, stored],
  [
    "the registry's helper before the store",
    { credsStore: 'store', credHelpers: { 'r.test': 'own' } },
    { username: 'own', password: 's', serveraddress: 'https://r.test' },
  ],
  ["another registry's helper", { credsStore: 'store', credHelpers: { 'o.test': 'own' } }, stored],
  ["a helper's token", { credsStore: 'token' }, { identitytoken: 't', serveraddress }],
  ['a helper that has none', { auths, credsStore: 'empty' }, ann],
  ['a helper that is not installed', { credsStore: 'absent' }, undefined],
  ['a helper that is broken', { credsStore: 'garbled' }, undefined],
])('%s', async (_title, config, expected) => {
  expect(await login('r.test', config)).toEqual(expected);
});

test('Docker Hub has a name of its own', async () => {
  expect(await login(undefined, { credsStore: 'store' })).toMatchObject({
    password: 'for https://index.docker.io/v1/',
  });
});

test('DOCKER_AUTH_CONFIG comes first, then DOCKER_CONFIG, then the home folder', async () => {
  const configOf = (username) => JSON.stringify({ auths: { 'r.test': { username } } });
  const user = async (env) => (await loginFor('r.test', { HOME, ...env }))?.username;
  expect(await user({})).toBeUndefined();
  for (const folder of ['.docker', 'other']) {
    mkdirSync(join(HOME, folder));
    writeFileSync(join(HOME, folder, 'config.json'), configOf(folder));
  }
  const DOCKER_CONFIG = join(HOME, 'other');
  expect(await user({})).toBe('.docker');
  expect(await user({ DOCKER_CONFIG })).toBe('other');
  expect(await user({ DOCKER_CONFIG, DOCKER_AUTH_CONFIG: configOf('variable') })).toBe('variable');
  expect(await user({ DOCKER_AUTH_CONFIG: '{' })).toBeUndefined();
});
