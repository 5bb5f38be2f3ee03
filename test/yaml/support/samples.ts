import fc from 'fast-check';

/** One of the files, with a character or two lost or added. */
export function withSlip(files: string[]): fc.Arbitrary<string> {
  const typed = fc.constantFrom(
    '',
    '',
    ' ',
    ' ',
    '  ',
    '\n',
    '\n',
    '\n  ',
    ': ',
    '- ',
    ' #',
    ...'\t:-#"\',[]{}|>*!\\a',
  );
  return fc
    .tuple(fc.constantFrom(...files), fc.noBias(fc.nat()), fc.nat(2), typed)
    .map(([file, place, lost, added]) => {
      const at = place % file.length;
      return file.slice(0, at) + added + file.slice(at + lost);
    });
}

export const FAST_PATH_FILES = [
  "# top\n---\n- name: a b  # c\n  file:\n    mode: 0644\n    none:\n  loop:\n  - \"x\\n\"\n  - 'y''z'\n  -\n    k: -1\n\n- - http://h#a\n",
  'a: [1, b c, "d", []]\ne: { f: {}, g: [h] }\ni:   # c\n  # d\n  j: k\n',
  '- a: |\n    b\n\n      # c\n  d: >-\n    e\n    f\n\n    g\n\n- h: |-\n    i\n',
];

/** Files in the styles that roles are written in. */
export const ROLE_FILES = [
  '---\n- name: Install it  # why\n  apt:\n    name: "{{ item }}"\n    state: present\n  loop:\n  - a\n  - b\n\n- debug: msg=hi\n',
  'a: "one\ntwo"\nb:\n  c: \'x\n  y\'\n  d: [\n  1, 2,\n  ]\n  e: {\nk: v,\nl: [a b]\n}\nf: 1\n',
  '- shell: |\n    echo a\n\n      echo b\n  when: >-\n    a and\n    b\n\n     c\n  x: |+\n    k\n\n- y: |2\n      z\n    last\n',
  'base: &base\n  a: 1\n  b: [x]\nn: 0\nuse:\n  <<: *base\n  b: 2\nall: {<<: [*base, {c: 3}]}\n',
  '- when: a is defined and\n    b == "c"\n  url: http://h:80/a#b\n  l: [http://h, "a": b, c]\n  ? k\n  : v\n',
  'a: !unsafe "{{ b }}"\nc: !!str 1\nd:\n  - - 1\n    - 2\n  -\n    e:\n  - "q\\n \\\n    r"\n...\n',
  '{"a": [1, 1e3, "\\u00e9"],\n\t"b": {"c": null}}\n',
];

const SCALARS = String.raw`
  yes Yes YES yEs no on Off y n true False ~ null Null nULL 0 -0 +1 007 08 0644 0o644 0x1F 0X1f 0b11 1_000 1__ 0_ 0x_ 1:30 -1:30:00 1:60
  0:30 22:22 1:30.5 1. .5 -.5 1.10 1e3 1.0e3 1.0e+3 1_0.0_1 .inf -.INF .NaN . ._ 1.2.3 12345678901234567890 2024-02-29 2023-02-29 2024-1-1
  2024-01-01T01:02:03Z 2024-1-1t1:02:03.1234567-05 = << == -a ?a :a a: a:b @a %a *a &a !a - ? | > "\/" "\e\_\x41" "\q" "\'" "\ud83d" 'a''b'
  a#b "a"#b "a"b {{a}} {a} {a:1} {"a":1} [a:] [a:,b] {a:} [:a] [?a] [a?b] [-] [-,a] [a,] [,] [a,,b] {,} {a,b} [[a]:b] |# |0 |-1
`;

export const EDGE_CASES = [
  ...SCALARS.trim()
    .split(/\s+/)
    .map((scalar) => `k: ${scalar}\n`),
  ...[
    '',
    '# only\n',
    '---\n',
    '---\n...\n',
    '---\n---\na: 1\n',
    'a: 1\n---\n',
    'a: 1\n...\nb: 2\n',
    '--- a\n',
    '--- a: 1\n',
  ],
  ...[
    '%YAML 1.1\n---\na: y\n',
    '%YAML 1.2\n---\na: yes\n',
    '%OTHER x\n---\na: 1\n',
    '\ufeffa: 1\n',
    'a: 1\r\nb: |\r\n  x\r\n',
    'a: 1\rb: 2\r',
  ],
  ...[
    'a: 1\nb: 2\na: 3\n',
    '1: a\ntrue: b\n1.0: c\n',
    '~: a\n2024-01-01: b\n',
    '=: 1\n',
    '"<<": 1\n',
    '<<: 1\n',
    ': a\n',
    '? \n: a\n',
    `${'k'.repeat(1100)}: 1\n`,
  ],
  ...[
    'a:\n\tb: 1\n',
    'a:\t1\n',
    '-\ta\n',
    'a: 1\n\t\nb: 2\n',
    'a: 1\n \t\nb: 2\n',
    'a: "1"\n \t\nb: 2\n',
    '\t# c\na: 1\n',
    'a: [\n\t1\n]\n',
    'a: |\n  \tx\n',
    'a: |\n  x\n  \ty\n',
  ],
  ...['a: &x 1\nb: &x 2\n', 'a: &x.y 1\n', 'a: &x 1\n*x : 2\n', '&x a: *x\n', 'a: &x\n- 1\nb: *x\n'],
  ...[
    'a: !unsafe 1\n',
    'a: !unsafe "1"\n',
    'a: !unsafe\n  - 1\n',
    'a: !unsafe |\n  text\n',
    'a: ! 1\n',
    'a: ! "1"\n',
    'a: !!int "1"\n',
    'a: !!float 1\n',
    'a: !!bool x\n',
  ],
  ...[
    'a: !!binary YQ==\n',
    'a: !!python/unicode b\n',
    'a: !!python/object:x {}\n',
    'a: !!null x\n',
    'a: !!map {}\n',
    'a: !!seq a\n',
  ],
  ...[
    'a: |\n  x',
    'a: >\n  x',
    'a: |\n  x\n  ',
    'a: |+\n  x\n  ',
    'a: |\n',
    'a:\n|\n x\n',
    'a:\n  b:\n  >-\n    x\n  c: 1\n',
    'a:\n  b:\n|\n x\n',
    'a: |+\n\n',
    'a: |\n   \n  x\n',
    'a: |\n  x\n # c\nb: 1\n',
    'a: |\n  x\n     \nb: 1\n',
  ],
  ...[
    'a: \x1b\n',
    'a: b\x85 c\n',
    'a: "b\u2028c"\n',
    'a: b\xa0\n',
    'a:\xa0b\n',
    '"\\ud83d\\ude00"',
    '[NaN, 1E2]',
    '{"a": "\x7f"}',
    '{"a"\n: 1}',
    '{a\n: 1}',
    '{a\nb: 1}',
  ],
  ...[
    'a: {{ b }}\n',
    'a: {{ b }}/c\n',
    '- {{ b }}\n',
    'a: b {{ c }}\n',
    'a: [b {{ c }}]\n',
    'a: {% b %}\n',
    'a: b: c\n',
    'a: "b\n---\nc"\n',
    'a:\n"b"\n',
    'a:\n[b]\n',
  ],
];
