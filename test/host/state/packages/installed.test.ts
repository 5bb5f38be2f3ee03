/** @module-tag live */
import { expect, test } from 'vitest';
import { installedPackages } from '../../../../src/host/state/packages/installed.js';
import { UnsupportedError } from '../../../../src/model/errors.js';
import { RPM_STANDIN } from '../../../support/images.js';
import { shell, startTarget } from '../../../support/target.js';

const NAMES = ['rolecall-demo', 'rolecall-extra'];

test("dpkg's packages are listed as they are now, without those that left only their configuration", async () => {
  await using target = await startTarget();
  const { host } = target;
  expect(await installedPackages(host, NAMES)).toEqual({ manager: 'dpkg', packages: [] });

  await shell(host, 'dpkg -i /srv/repo/rolecall-demo_1* /srv/repo/rolecall-extra*');
  const extra = { name: 'rolecall-extra', version: '1:3.0-1', arch: 'all' };
  expect((await installedPackages(host, NAMES)).packages).toEqual([
    { name: 'rolecall-demo', version: '1.0-1', arch: 'all' },
    extra,
  ]);

  await shell(host, 'dpkg -r rolecall-demo');
  expect((await installedPackages(host, NAMES)).packages).toEqual([extra]);
  const counted = await shell(host, 'dpkg -l | grep -c ^ii');
  expect((await installedPackages(host)).packages).toHaveLength(Number(counted));

  await shell(host, 'rm /usr/bin/dpkg');
  await expect(installedPackages(host)).rejects.toThrow(UnsupportedError);
});

test("rpm's packages are listed as they are now", async () => {
  await using target = await startTarget(RPM_STANDIN);
  const { host } = target;
  expect(await installedPackages(host, NAMES)).toEqual({ manager: 'rpm', packages: [] });

  await shell(host, 'rpm -i /srv/repo/noarch/rolecall-extra*');
  expect((await installedPackages(host)).packages).toEqual([
    { name: 'rolecall-extra', version: '1:3.0-1', arch: 'noarch' },
  ]);

  await shell(host, 'rpm -e rolecall-extra');
  expect((await installedPackages(host)).packages).toEqual([]);
});
