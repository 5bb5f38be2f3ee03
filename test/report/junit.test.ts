/** @module-tag live */
import { expect, it } from 'vitest';
import { validateJunit, xpath } from './readers.js';
import { reportWith, variedReport } from './saved-report.js';

it('writes valid JUnit, with a suite for each job and a case for each check', async () => {
  const { stdout: xml } = await reportWith(variedReport(), ['--reporter', 'junit']);
  validateJunit(xml);
  expect(() => validateJunit(xml.replace(' tests=', ' cases='))).toThrow('cases');

  const broken = '//testsuite[@name="broken > debian12"]';
  expect(xpath(xml, `concat(${broken}/@failures, ${broken}/@errors, ${broken}/@skipped)`)).toBe('201');
  expect(xpath(xml, `string(${broken}/testcase[@name="file /etc/banner"]/failure/@message)`)).toMatch(/0600.*0644/);
  expect(xpath(xml, `string(${broken}//failure[@type="idempotent"])`)).toMatch(/tasks\/main.yml:3 {2}Write the banner/);
  expect(
    xpath(
      xml,
      'count(//testsuite[@tests != count(testcase) or @failures != count(*/failure) or @errors != count(*/error)])',
    ),
  ).toBe('0');

  expect(
    xpath(
      xml,
      'count(//testsuite[contains(@name, "fault in Write the banner")]/testcase[@name="fault rescue completed"])',
    ),
  ).toBe('1');
  expect(xpath(xml, 'string(//testsuite[@name="sound > debian12"]/system-out)')).toMatch(
    /against v1.*- old\n *\+ new/s,
  );
  expect(xpath(xml, 'string(//testsuite[@name="sound > preflight"]/testcase[failure]/@name)')).toBe('galaxy license');
  expect(xpath(xml, 'string(//error[@type="input"]/@message)')).toBe('tasks/main.yml:15: No such module.');
  expect(xpath(xml, '//testsuite[@name="rolecall"]/testcase/*/@type').match(/"\w+"/g)).toEqual([
    '"interrupted"',
    '"incomplete"',
    '"coverage"',
  ]);
});
