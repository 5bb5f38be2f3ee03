import fc from 'fast-check';
import { expect, test } from 'vitest';
import { compareVersions, inRange, parseRange, versionInText } from '../../../src/checks/versions/range.js';
import { RPM_STANDIN } from '../../support/images.js';
import { startTarget } from '../../support/target.js';

test.each([
  [
    'dpkg',
    '1:1.6-2.1',
    ['1.6', '>=1.6', '<=1.6', '=1.6', '1', '1.*', '1.6-2', '1:1.6', '>= 1.5, <2', '>1:1.6-2', 'v1.6'],
    ['>1.6', '<1.6', '!=1.6', '1.60', '>=1.10', '2:1.6', '=1.6-2', '1.6-3'],
  ],
  ['dpkg', '1.10-1', ['1.10', '>1.9'], ['1.1', '=1.1']],
  ['dpkg', '2.14.0+dfsg-2', ['2.14.0', '2.14', '>=2.14'], ['2.1', '=2.14']],
  ['dpkg', '1.6~rc1-1', ['<1.6', '1.6~rc1'], ['1.6', '>=1.6']],
  ['dpkg', '1:9.2p1-2+deb12u3', ['9.2', '9.2p1', '>=9.2 <10'], ['9.2p2']],
  ['rpm', '1.6-14.el9', ['1.6', '1.6-14', '>=1.6-9', '=0:1.6'], ['>1.6', '>=1:1.0']],
  ['plain', '4.44.3', ['v4.44.3', '4.44', '>4.9'], ['4.4', '4.44.30', '=4.44']],
  ['plain', '2.0rc1', ['<2.0', '>2.0b2', '>2.0.dev1', '2.0rc1', '=2.0-rc.1'], ['2.0', '>=2']],
  ['plain', '2.0', ['=2', '2.0.0', '<2.0.post1'], ['>2.0.0']],
  ['plain', 'unknown', [], ['>=0', '!=1']],
])('%s %s', { tags: 'live' }, (ordering, installed, fits, misses) => {
  expect([...fits, ...misses].filter((range) => inRange(installed, parseRange(range), ordering))).toEqual(fits);
});

test.each(['', 'latest', '=>1', '~1.2', '>=', '>1.*'])('%j is no range', (text) => {
  expect(parseRange(text)).toBeUndefined();
});

test.each([
  ['jq-1.6', '1.6'],
  ['yq (https://example.test/v2.0/yq/) version v4.44.3', '4.44.3'],
  ['Pygments version 2.14.0, (c) 2006-2022', '2.14.0'],
  ['OpenSSH_9.2p1 Debian-2', '9.2p1'],
  ['tool 2.0-rc.1-linux', '2.0-rc.1'],
  ['less version 590\n', '590'],
  ['sh: 1: yq: not found', undefined],
])('the version in %j is %s', (text, version) => {
  expect(versionInText(text)).toBe(version);
});

const ASK = {
  dpkg: `import subprocess, sys
is_ = lambda a, op, b: subprocess.call(["dpkg", "--compare-versions", a, op, b]) == 0
for a, b in map(str.split, sys.stdin): print(-1 if is_(a, "lt", b) else int(is_(a, "gt", b)))`,
  rpm: `import re, rpm, sys
parts = lambda text: re.match(r"(?:(\\d+):)?(.*)-(.*)", text).groups("0")
for a, b in map(str.split, sys.stdin): print(rpm.labelCompare(parts(a), parts(b)))`,
};

test.each([
  ['dpkg', [], 400],
  ['rpm', ['^', '_'], 3000],
])('orders versions as %s does', { tags: 'live' }, async (ordering, more, numRuns) => {
  const piece = fc.constantFrom(
    '0',
    '1',
    '01',
    '9',
    '10',
    '12345678901234567890',
    '.',
    '.',
    '~',
    '+',
    'a',
    'Z',
    'rc',
    ...more,
  );
  const part = fc.string({ unit: piece, maxLength: 3 });
  const version = (stem: string) =>
    fc
      .tuple(fc.constantFrom('', '', '', '', '0:', '1:'), part, part)
      .map(([epoch, end, revision]) => `${epoch}1${stem}${end}-1${revision}`);
  const pairs = fc.sample(
    part.chain((stem) => fc.tuple(version(stem), version(stem))),
    { seed: 7, numRuns },
  );
  await using target = await startTarget(RPM_STANDIN);
  const { stdout, stderr } = await target.host.run(['python3', '-c', ASK[ordering]], {
    stdin: pairs.map((pair) => pair.join(' ')).join('\n'),
  });
  expect(stderr).toBe('');
  const real = stdout.trim().split('\n');
  expect(pairs.map(([a, b]) => `${a} ${b} ${Math.sign(compareVersions(a, b, ordering))}`)).toEqual(
    pairs.map(([a, b], at) => `${a} ${b} ${real[at]}`),
  );
});
