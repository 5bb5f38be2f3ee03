/** @module-tag live */
import { mkdtemp, rm, writeFile } from 'node:fs/promises';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { afterAll, beforeAll, expect, test } from 'vitest';
import { createAnsibleExecutor } from '../../../../src/executor/ansible/executor.js';
import { gatherFacts } from '../../../../src/executor/embedded/facts/index.js';
import { UnsupportedError } from '../../../../src/model/errors.js';
import { toJsonObject } from '../../../../src/python/convert.js';
import { referenceAnsible } from '../../../support/ansible.js';
import { DEBIAN_12 } from '../../../support/images.js';
import { shell, startTarget, type TestTarget } from '../../../support/target.js';

/** Facts whose values move from one moment or process to the next. */
const MOVING =
  /^(date_time|loadavg|uptime_seconds|memory_mb|(mem|swap)free_mb|env|(size|block|inode)_(available|used))$/;

let target: TestTarget;
beforeAll(async () => {
  target = await startTarget(DEBIAN_12, { extras: { capabilities: ['NET_ADMIN'] } });
});
afterAll(() => target[Symbol.asyncDispose]());

async function factsFromAnsible() {
  const cwd = await mkdtemp(join(tmpdir(), 'rolecall-facts-'));
  const engine = createAnsibleExecutor(await referenceAnsible());
  let facts = {};
  try {
    await writeFile(join(cwd, 'site.yml'), '- { hosts: all, gather_facts: false, tasks: [ { setup: {} } ] }');
    await engine.run({
      playbook: { file: join(cwd, 'site.yml') },
      inventory: {
        hosts: [{ name: 'target', groups: [], vars: new Map(), host: target.host }],
        groups: new Map(),
        varsDirs: [],
      },
      project: { rolesPath: [], collectionsPath: [], libraryPath: [], filterPluginsPath: [], cwd, env: {} },
      extraVars: new Map(),
      checkMode: false,
      signal: new AbortController().signal,
      emit: (event) => {
        if (event.type === 'task-end') facts = event.task.result.ansible_facts;
      },
    });
  } finally {
    await engine.close();
    await rm(cwd, { recursive: true });
  }
  const named = Object.entries(facts).filter(([name]) => name !== 'discovered_interpreter_python');
  return Object.fromEntries(named.map(([name, value]) => [name.replace(/^ansible_/, ''), value]));
}

/** Ansible builds several lists from sets, in no fixed order. */
function steady(facts) {
  const text = JSON.stringify(facts, (name, value) => {
    if (MOVING.test(name))
      return typeof value === 'object' && name !== 'env' ? Object.keys(value).sort() : typeof value;
    const isUnordered = /^(interfaces|mounts|virtualization_tech_\w+|all_ipv._addresses|ipv[46])$/.test(name);
    const key = (item) => item.mount ?? item.address ?? item;
    return isUnordered && Array.isArray(value) ? value.toSorted((a, b) => key(a).localeCompare(key(b))) : value;
  });
  return JSON.parse(text);
}

test("every fact equals real Ansible's on the same container", async () => {
  // Both ends of the link stay inside the container.
  await shell(
    target.host,
    `ip link add test-0 type veth peer name far && ip link set far addrgenmode none up && ip link set test-0 addrgenmode none up
     ip address add 192.0.2.10/26 brd + dev test-0 && ip address add 192.0.2.11/26 brd + dev test-0
     ip route add default via 192.0.2.1`,
  );
  const ours = toJsonObject(await gatherFacts(target.host));
  expect(ours.default_ipv4).toMatchObject({ interface: 'test-0', netmask: '255.255.255.192' });
  expect(steady(ours)).toEqual(steady(await factsFromAnsible()));
});

test('facts that only Ansible could give are refused, unless the subset leaves them out', async () => {
  await shell(target.host, 'ln -s /bin/true /usr/bin/facter');
  await expect(gatherFacts(target.host)).rejects.toThrow(
    new UnsupportedError('The embedded executor cannot gather the facts of facter', {
      fix: 'Run it with --engine ansible.',
    }),
  );
  expect((await gatherFacts(target.host, { subset: ['all', '!facter'] })).get('os_family')).toBe('Debian');
});

test('a distribution that is not known is refused by name', async () => {
  await shell(target.host, `printf 'ID=other\\nVERSION_ID=1\\nPRETTY_NAME="Other Linux 1"\\n' > /etc/os-release`);
  await expect(gatherFacts(target.host, { subset: ['min'] })).rejects.toThrow(
    /cannot gather the facts of Other Linux 1/,
  );
});
