/** @module-tag live */
import { randomBytes } from 'node:crypto';
import { chmodSync, mkdtempSync, rmSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { execa } from 'execa';
import { expect, onTestFinished, test } from 'vitest';
import { connectDocker } from '../../../src/host/docker/engine/connect.js';
import { BUILT_LABEL, expireImages } from '../../../src/host/docker/images/index.js';
import { DEBIAN_12 } from '../../support/images.js';
import { CHECKOUT } from '../../support/packed.js';
import { startRegistry } from '../../support/registry.js';
import { writeFiles } from '../../support/scenario.js';

// The build leaves out packages that dockerode loads, which tests of the source would not miss.
test('the bundles pull with a login, build an image and answer HTTPS', async () => {
  const docker = await connectDocker();
  const cwd = mkdtempSync(join(tmpdir(), 'rolecall-bundled-'));
  const tag = `test-${randomBytes(4).toString('hex')}`;
  using registry = await startRegistry([`team/secret:${tag}`], 'ann:secret');
  const [pulled, base] = [`${registry.address}/team/secret:${tag}`, `${registry.address}/base:${tag}`];
  await docker.call((client) => client.getImage(DEBIAN_12).tag({ repo: `${registry.address}/base`, tag }));
  onTestFinished(async () => {
    rmSync(cwd, { recursive: true });
    await expireImages(docker, { [BUILT_LABEL]: base });
    for (const name of [base, pulled]) await docker.call((client) => client.getImage(name).remove());
  });
  writeFiles(cwd, {
    'docker-credential-test': `#!/bin/sh\necho '{"Username": "ann", "Secret": "secret"}'`,
    'tasks/main.yml': '- get_url: { url: https://files.example.test/a, dest: /etc/a }',
    'scenarios/a.yml': `
      targets: [{ name: built, image: "${base}", add_python: true }]
      network: none
      http: { https://files.example.test/a: { body: a } }`,
  });
  chmodSync(join(cwd, 'docker-credential-test'), 0o755);
  const env = {
    PATH: `${cwd}:${process.env.PATH}`,
    DOCKER_AUTH_CONFIG: '{"credsStore": "test"}',
    ROLECALL_BUILD_NETWORK: 'none',
  };
  const node = execa({ cwd, env, reject: false, all: true });

  // The registry's image is too small to run.
  const { all } = await node(process.execPath, [join(CHECKOUT, 'dist/cli.js'), 'test', '--image', pulled]);
  expect(all).toContain(`The image ${pulled} lacks Python`);

  const script = `const { loadScenarios, runScenarios } = await import(${JSON.stringify(join(CHECKOUT, 'dist/index.js'))});
    console.log((await runScenarios(await loadScenarios())).passed)`;
  expect((await node(process.execPath, ['--input-type=module', '--eval', script])).all).toBe('true');
});
