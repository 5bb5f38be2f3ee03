/** @module-tag live */
// What the parity cases cannot see: diffs, requests, large files, and what a target can make the controller do.
import { createHash, randomBytes } from 'node:crypto';
import { readdirSync, readFileSync } from 'node:fs';
import { join } from 'node:path';
import { describe, expect, test } from 'vitest';
import type { Host } from '../../../../../src/host/host.js';
import { useTarget } from './run-tasks.js';

const target = useTarget();
const A = '/tmp/case/a';
const files = { 'templates/a.j2': '{{ "new" }}\n', 'files/a': 'new\n', 'files/parts/1': 'new\n' };
const SETUP = 'echo old > a; echo new > source; mkdir parts; cp source parts';

const EDITS = {
  'copy of content': { copy: { content: 'new\n', dest: A } },
  'copy of a file': { copy: { src: 'a', dest: A } },
  'copy on the target': { copy: { src: '/tmp/case/source', dest: A, remote_src: true } },
  template: { template: { src: 'a.j2', dest: A } },
  lineinfile: { lineinfile: { path: A, regexp: 'old', line: 'new' } },
  replace: { replace: { path: A, regexp: 'old', replace: 'new' } },
  'assemble on the target': { assemble: { src: '/tmp/case/parts', dest: A } },
  'assemble from the controller': { assemble: { src: 'parts', dest: A, remote_src: false } },
};

describe('diffs', () => {
  test.each(Object.entries(EDITS))(
    '%s shows old and new content, in check mode too, and then none',
    async (_, task) => {
      await target.shell(SETUP);
      const { records } = await target.run([{ ...task, check_mode: true }, task, task], { files });
      const diff = [{ path: A, before: 'old\n', after: 'new\n' }];
      expect(records.map(({ diffs }) => diffs)).toEqual([diff, diff, undefined]);
    },
  );

  test.each([false, true])('every other change has one (check mode: %s)', async (checkMode) => {
    await target.shell(`${SETUP}; mkdir out; ln -s a link; python3 -m zipfile -c a.zip a; touch gone`);
    const tasks = [
      { file: { path: '/tmp/case/new/folder', state: 'directory' } },
      { file: { path: '/tmp/case/parts', recurse: true, group: 'daemon' } },
      { file: { path: '/tmp/case/link', src: 'source', state: 'link' } },
      { file: { path: '/tmp/case/hard', src: A, state: 'hard' } },
      { file: { path: '/tmp/case/touched', state: 'touch' } },
      { file: { path: A, state: 'touch' } },
      { file: { path: '/tmp/case/gone', state: 'absent' } },
      { copy: { content: '', dest: '/tmp/case/empty' } },
      { copy: { src: '/tmp/case/parts', dest: '/tmp/case/more', remote_src: true } },
      { copy: { src: A, dest: '/tmp/case/made/', remote_src: true } },
      { blockinfile: { path: A, block: 'x' } },
      { unarchive: { src: '/tmp/case/a.zip', dest: '/tmp/case/out', remote_src: true } },
    ];
    const { records } = await target.run(tasks, { checkMode });
    expect(records.map(({ status, diffs = [] }) => [status, diffs.length > 0])).toEqual(
      tasks.map(() => ['changed', true]),
    );
  });

  test('attributes are shown by name', async () => {
    await target.shell(SETUP);
    const { records } = await target.run([{ copy: { content: 'old\n', dest: A, mode: '0600', owner: 'daemon' } }]);
    const [{ before = '', after = '' }] = records[0].diffs ?? [];
    expect([JSON.parse(before), JSON.parse(after)]).toEqual([
      { owner: 0, mode: '0644' },
      { owner: 1, mode: '0600' },
    ]);
  });

  test('binary and huge content give a note', async () => {
    const { records } = await target.run([{ copy: { src: 'binary', dest: A } }, { copy: { src: 'huge', dest: A } }], {
      files: { binary: Buffer.of(0xff, 0), huge: 'x'.repeat(200_000) },
    });
    expect(records.map(({ diffs }) => diffs)).toEqual([
      [{ path: A, note: 'The content is binary: 0 bytes before, 2 after.' }],
      [{ path: A, note: 'The content is too large to show: 2 bytes before, 200000 after.' }],
    ]);
  });
});

/** The same host, noting the name of each request. */
function counting(host: Host, requests: string[]): Host {
  return new Proxy(host, {
    get(_, name: keyof Host) {
      const member = host[name];
      if (typeof member !== 'function') return member;
      return (...args: unknown[]) => {
        const answer = Reflect.apply(member, host, args);
        if (name !== 'view') requests.push(name);
        return name === 'view' ? counting(answer, requests) : answer;
      };
    },
  });
}

const attributes = { owner: 'root', group: 'root', mode: '0644' };

test.each([
  { file: { path: A, ...attributes } },
  { file: { path: '/tmp/case', state: 'directory', owner: 'root' } },
  { copy: { src: 'a', dest: A, ...attributes } },
  { template: { src: 'a.j2', dest: A, ...attributes } },
  { lineinfile: { path: A, line: 'new', ...attributes } },
  { blockinfile: { path: A, state: 'absent', ...attributes } },
  { replace: { path: A, regexp: 'old', ...attributes } },
  { stat: { path: A } },
  { find: { paths: '/tmp/case', recurse: true } },
])('a task that changes nothing makes at most three requests: %j', async (task) => {
  await target.shell('echo new > a');
  const requestsOf = async (tasks: object[]) => {
    const requests: string[] = [];
    const { records } = await target.run(tasks, { files, host: counting(target.host(), requests) });
    expect(records.map(({ status }) => status)).toEqual(tasks.map(() => 'ok'));
    return requests.filter((name) => name !== 'expandPath').length;
  };
  // The first task of a run also looks for the host's Python.
  expect((await requestsOf([task, task])) - (await requestsOf([task]))).toBeLessThanOrEqual(3);
});

test('content too large to hold whole is copied, assembled and fetched intact', async () => {
  const large = Buffer.concat([randomBytes(9 * 2 ** 20), Buffer.from('\n')]);
  const tasks = [
    { copy: { src: 'large', dest: '/tmp/case/parts/' } },
    { copy: { src: '/tmp/case/parts/large', dest: '/tmp/case/parts/again', remote_src: true } },
    { assemble: { src: '/tmp/case/parts', dest: A, delimiter: '-' } },
    { fetch: { src: A, dest: 'back', flat: true } },
  ];
  const { records, folder } = await target.run([...tasks, ...tasks], { files: { large } });
  expect(records.map(({ status }) => status)).toEqual([...tasks.map(() => 'changed'), ...tasks.map(() => 'ok')]);
  const digest = (data: Buffer) => createHash('sha256').update(data).digest('hex');
  expect(digest(readFileSync(join(folder, 'back')))).toBe(digest(Buffer.concat([large, Buffer.from('-\n'), large])));
});

test('nothing staged is left behind, after a failure or a timeout either', async () => {
  const { records } = await target.run([
    { copy: { content: 'a', dest: A } },
    { copy: { content: 'b', dest: A, validate: 'false %s' }, ignore_errors: true },
    { lineinfile: { path: A, line: 'b', validate: 'tail -f %s' }, timeout: 1, ignore_errors: true },
  ]);
  expect(records.map(({ status }) => status)).toEqual(['changed', 'failed', 'failed']);
  await expect.poll(() => target.shell('find . ~/.ansible/tmp -mindepth 1')).toBe('./a');
});

test('names reach programs as arguments', async () => {
  const odd = '/tmp/case/$(touch hit); `touch hit` "x';
  await target.shell('echo a > a; tar -cf a.tar a');
  const { records } = await target.run([
    { file: { path: odd, state: 'directory' } },
    { unarchive: { src: '/tmp/case/a.tar', dest: odd, remote_src: true, exclude: ['; touch hit'] } },
    { copy: { content: 'b', dest: `${odd}/b.x; touch hit`, validate: 'test -s %s' } },
  ]);
  expect(records.map(({ status }) => status)).toEqual(['changed', 'changed', 'changed']);
  expect(await target.shell('find . /hit ~/hit -name hit 2>/dev/null; ls ./\\$*')).toBe('a\nb.x; touch hit');
});

test('a path that the target chose cannot make fetch write outside dest', async () => {
  await target.shell('echo /../../tmp/case/a > pointer; echo a > a');
  const { records, folder } = await target.run([
    { command: 'cat /tmp/case/pointer', register: 'pointer' },
    { fetch: { src: '{{ pointer.stdout }}', dest: 'out' } },
  ]);
  expect(records[1]).toMatchObject({
    status: 'failed',
    result: { msg: expect.stringContaining('directory traversal') },
  });
  expect(readdirSync(folder)).toEqual(['site.yml']);
});

test('recursing through a cycle of links is never cut short and passed', async () => {
  await target.shell('mkdir -p d/e; ln -s .. d/e/up');
  const task = { path: '/tmp/case/d', recurse: true, owner: 'daemon' };
  await expect(target.run([{ file: task }])).rejects.toThrow('/tmp/case/d/e/up');
  expect(await target.shell('find d -user daemon')).toBe('');
  const { records } = await target.run([{ file: { ...task, follow: false } }]);
  expect(records[0].status).toBe('changed');
});
