import { describe, expect, test } from 'vitest';
import { compareDisks, compareRuns } from '../../../src/executor/compare/index.js';
import { compareValues } from '../../../src/executor/compare/noisy-values.js';

function verdict(ours, ...theirs) {
  const findings = [...compareValues(ours, theirs, 'result')];
  const real = findings.find((found) => 'path' in found);
  return real ? `differs${real.onlyOrder ? ' in order' : ''}: ${real.path}` : findings.map((f) => f.leftOut).join('; ');
}

const loop = (...pairs) => pairs.map(([item, stdout]) => ({ ansible_loop_var: 'item', item, stdout }));

describe('a value', () => {
  test.each([
    ['a key', { a: 1, b: 7 }, { a: 1, b: 8 }, { a: 1, b: 9 }, 'result.b'],
    ['a word', 'key x1 ok', 'key y2 ok', 'key z3 ok', 'result'],
    ['a line', 'a\nid 1\nb', 'a\nid 2\nb', 'a\nid 3\nb', 'what varies in line 2 of result'],
    ['a password with punctuation', 'pw=a.b:c;', 'pw=defgh;', 'pw=ijklm;', 'result'],
    ['a time whose seconds agree by chance', 'at 10:01:30', 'at 10:00:58', 'at 10:02:58', 'result'],
    ['the padding of a column', 'pid    99 sh', 'pid   100 sh', 'pid   101 sh', 'result'],
    ['an order', ['a', 'b', 'c'], ['c', 'b', 'a'], ['b', 'a', 'c'], 'the order of result'],
    ['an order within a line', 'a,b,c', 'c,b,a', 'b,a,c', 'result'],
    ['a number of lines', 'top\n1\nend', 'top\n2\n3\nend', 'top\n4\n5\n6\nend', 'what varies in line 2 of result'],
    ['a key that comes and goes', {}, { a: 1 }, {}, 'result.a'],
    [
      'the size of random content',
      { checksum: 'a', size: 8 },
      { checksum: 'b', size: 9 },
      { checksum: 'c', size: 9 },
      'result.checksum; result.size',
    ],
    [
      "a loop's order",
      loop(['a', '1'], ['b', '2']),
      loop(['b', '2'], ['a', '1']),
      loop(['a', '1'], ['b', '2']),
      'the order of result',
    ],
  ])('loses %s that varies under Ansible', (_, ours, first, second, leftOut) => {
    expect(verdict(ours, first, second)).toBe(leftOut);
  });

  test.each([
    ['another key', { a: 2, b: 7 }, { a: 1, b: 8 }, { a: 1, b: 9 }, 'differs: result.a'],
    ['its type', { b: '7' }, { b: 8 }, { b: 9 }, 'differs: result.b'],
    ['its absence', {}, { b: 8 }, { b: 9 }, 'differs: result.b'],
    ['another word', 'key x1 bad', 'key y2 ok', 'key z3 ok', 'differs: result'],
    ['a further word', 'key x1 x ok', 'key y2 ok', 'key z3 ok', 'differs: result'],
    ['its indentation', ' key x1', 'key y2', 'key z3', 'differs: result'],
    ['a field behind a hash', 'u:$6$a.b:7:', 'u:$6$cd:9:', 'u:$6$e/f:9:', 'differs: result'],
    ['a field between two', 'a1,no,b1', 'a2,yes,b2', 'a3,yes,b3', 'differs: result'],
    ['another line', 'a\nid 1\nB', 'a\nid 2\nb', 'a\nid 3\nb', 'differs: result, line 3'],
    ['a further line', 'a\nid 1\nx\nb', 'a\nid 2\nb', 'a\nid 3\nb', 'differs: result'],
    ['a lost line', 'top\n1', 'top\n2\n3\nlast', 'top\n4\n5\n6\nlast', 'differs: result'],
    ['an item of a set', ['a', 'b', 'X'], ['c', 'b', 'a'], ['b', 'a', 'c'], 'differs: result.2'],
    ['a word of a set', 'a,b,X', 'c,b,a', 'b,a,c', 'differs: result'],
    ['another order', ['b', 'a', 'x', 'y'], ['a', 'b', 'x', 'y'], ['a', 'b', 'y', 'x'], 'differs in order: result'],
    [
      "an item's result in a loop",
      loop(['a', '1'], ['b', '1']),
      loop(['b', '2'], ['a', '1']),
      loop(['a', '1'], ['b', '2']),
      'differs: result.1.stdout',
    ],
  ])('still differs in %s beside what varies', (_, ours, first, second, difference) => {
    expect(verdict(ours, first, second)).toBe(difference);
  });

  test('loses nothing on the word of one run, but for the second in which apt updated', () => {
    expect(verdict('a', 'b')).toBe('differs: result');
    expect(verdict([{ a: 1 }, { a: 2 }], [{ a: 2 }, { a: 1 }])).toBe('differs in order: result');
    const apt = (cache_updated) => ({ cache_updated, cache_update_time: 1 });
    expect(verdict(apt(true), apt(false))).toBe('result.cache_updated');
    expect(verdict(apt(false), apt(true))).toBe('differs: result.cache_updated');
  });
});

describe('a disk', () => {
  const disk = (files) => ({
    disk: new Map(
      Object.entries({ '/srv': { type: 'directory' }, ...files }).map(([path, entry]) => [
        path,
        { type: 'file', mode: 0o644, owner: 'root', group: 'root', size: 1, mtime: 0, digest: entry.text, ...entry },
      ]),
    ),
  });
  const compared = (ours, first, second, options?) => {
    const { check, leftOut } = compareDisks(disk(ours), [disk(first), disk(second)], options);
    return check.passed ? leftOut.map(({ path, what }) => `${path}: ${what}`) : check.actual;
  };

  test('loses random content, but not the mode', () => {
    const key = (digest, mode = 0o600) => ({ '/srv/key': { digest, mode } });
    expect(compared(key('a'), key('b'), key('c'))).toEqual(['/srv/key: its content']);
    expect(compared(key('a', 0o644), key('b'), key('c'))).toBe('/srv/key differs');
    expect(compared(key('a'), key('b'), key('b'))).toBe('/srv/key differs');
    expect(compared({}, key('b'), key('c'))).toBe('/srv/key differs');
  });

  test('loses a random name, but not what is under it or beside it', () => {
    const named = (name, text = 'x') => ({ [`/srv/${name}`]: { type: 'directory' }, [`/srv/${name}/f`]: { text } });
    expect(compared(named('a'), named('b'), named('c'))).toEqual(['/srv/a: its name']);
    expect(compared(named('a', 'y'), named('b'), named('c'))).toBe('/srv/<varying name 1>/f differs');
    expect(compared({ ...named('a'), '/srv/stray': { text: '' } }, named('b'), named('c'))).toMatch(/differ$/);
    expect(compared({}, named('b'), named('c'))).toEqual('/srv/b and 1 more differ');
  });

  test('pairs backups by what their names share, whichever was written first', () => {
    const backups = (time, late) => ({
      [`/srv/after.${time}`]: { text: 'a', mtime: late === 'after' ? 2 : 1 },
      [`/srv/before.${time}`]: { text: 'b', mtime: late === 'before' ? 2 : 1 },
    });
    expect(compared(backups(101, 'after'), backups(102, 'before'), backups(103, 'before'))).toEqual([
      '/srv/after.101: its name',
      '/srv/before.101: its name',
    ]);
  });

  test('shows no text after a no_log task', () => {
    const file = (text) => disk({ '/srv/f': { text } });
    expect(JSON.stringify(compareDisks(file('hunter1'), [file('hunter2')]))).toContain('hunter');
    expect(JSON.stringify(compareDisks(file('hunter1'), [file('hunter2')], { secret: true }))).not.toContain('hunter');
  });
});

describe('a run', () => {
  /** `2c` is the task in line 2, changed. */
  const run = (text) => {
    const tasks = text.split(' ').map(([line, changed]) => ({
      ...{ name: `t${line}`, module: 'm', host: 'h', file: 'f', line: Number(line) },
      ...{ status: changed ? 'changed' : 'ok', result: { changed: Boolean(changed) } },
    }));
    const recap = { h: { ok: tasks.length, changed: tasks.filter(({ result }) => result.changed).length } };
    return { runs: [{ phase: 'converge', tasks, recap, succeeded: true }] };
  };

  test.each([
    ['1 2c 3', '1 2', '1 2c 3', ['t3: whether it ran', 't2: status']],
    ['1 3 2', '1 2 3', '1 3 2', ['t3: its place in the order of tasks']],
    ['1c 2c 3', '1 2', '1 2c 3', 'status under Ansible: ok'],
    ['1 2c 3c', '1 2', '1 2c 3', 'status under Ansible: ok'],
    ['1 2c 4', '1 2', '1 2c 3', 'next task under Ansible: none'],
    ['1 3', '1 2 3', '1 3 2', 'next task under Ansible: "t2" (line 2)'],
    ['2 1 3 4', '1 2 3 4', '1 2 4 3', 'next task under Ansible: "t1" (line 1)'],
  ])('of %s, against %s and %s', (ours, first, second, expected) => {
    const [{ check, leftOut }] = compareRuns(run(ours), [run(first), run(second)]);
    expect(check.passed ? leftOut.map(({ task, what }) => `${task}: ${what}`) : check.expected).toEqual(expected);
  });

  test("loses the status of an update of apt's cache only if it shared its second with another", () => {
    const update = (text, cache_updated, cache_update_time) => {
      const side = run(text);
      const [task] = side.runs[0].tasks;
      Object.assign(task, { startedAt: 50_100, result: { ...task.result, cache_updated, cache_update_time } });
      return side;
    };
    const against = (time) => compareRuns(update('1c', true, 40), [update('1', false, time)])[0];
    expect(against(50)).toMatchObject({ check: { passed: true }, leftOut: [{ reason: 'clock' }] });
    expect(against(49).check.passed).toBe(false);
  });
});
