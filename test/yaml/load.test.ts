import { mkdtempSync, rmSync, truncateSync, writeFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { afterAll, describe, expect, test } from 'vitest';
import { InputError } from '../../src/model/errors.js';
import { toJson } from '../../src/python/convert.js';
import { type Raw, type RawDict, Template } from '../../src/python/values.js';
import { YAML_LIMITS } from '../../src/yaml/limits.js';
import { loadYamlFile, parseYaml, typedText } from '../../src/yaml/load.js';
import { locationOf, locationsOf } from '../../src/yaml/locations.js';

const folder = mkdtempSync(join(tmpdir(), 'rolecall-yaml-'));
afterAll(() => rmSync(folder, { recursive: true }));

function saved(content: string | Buffer): string {
  const file = join(folder, 'saved.yml');
  writeFileSync(file, content);
  return file;
}

const parse = (text: string, options = {}) => parseYaml(text, { file: 'a.yml', ...options }) as RawDict;

function refusal(load: () => Raw): string {
  try {
    load();
  } catch (error) {
    if (error instanceof InputError)
      return `${error.location?.line}:${error.location?.column} ${error.message} ${error.fix}`;
    throw error;
  }
  return 'accepted';
}

test('only trusted values become templates', () => {
  const text = '"{{ k }}": "{{ a }}"\nunsafe: !unsafe ["{{ b }}"]\n';
  expect([...parse(text, { trusted: true })]).toEqual([
    ['{{ k }}', new Template('{{ a }}', { file: 'a.yml', line: 1, column: 12 })],
    ['unsafe', ['{{ b }}']],
  ]);
  expect(parse(text).get('{{ k }}')).toBe('{{ a }}');
});

test('entries know their places, merged ones too', () => {
  const root = parse('base: &base\n  a: 1\nlist:\n  - x\n  - <<: *base\n    b: |\n      text\n\nlast: 1\n');
  const list = root.get('list') as Raw[];
  expect(locationOf(list, 1)).toEqual({ file: 'a.yml', line: 5, column: 5 });
  expect(locationOf(list[1], 'a')).toMatchObject({ line: 2, column: 3 });
  expect(locationsOf(list[1])?.endLine).toBe(7);
});

test('a scalar is remembered as typed', () => {
  const root = parse('base: &base { mode: 0644 }\nuse: { <<: *base, version: &v 1.10, name: a }\nlist: [yes, *v]\n');
  expect(['mode', 'version', 'name'].map((key) => typedText(root.get('use'), key))).toEqual([
    '0644',
    '1.10',
    undefined,
  ]);
  expect([0, 1].map((index) => typedText(root.get('list'), index))).toEqual(['yes', '1.10']);
});

test('a duplicate key warns, or is refused on request', () => {
  const warnings: string[] = [];
  const text = 'a: 1\nb: 2\na: 3\n';
  expect(parse(text, { warn: (message: string) => warnings.push(message) }).get('a')).toBe(3);
  expect(warnings).toEqual([expect.stringContaining('"a" is a duplicate of the one on line 1')]);
  expect(refusal(() => parse(text, { refuseDuplicateKeys: true }))).toMatch(/^3:1 .*duplicate/);
});

test.each([
  ['a: 1\nb: {{ x }}\n', /^2:4 An unquoted \{\{.*Put quotes/],
  ['a: 1\nb: {{ x }}/y\n', /^2:4 An unquoted \{\{/],
  ['- {{ x | f(1, 2) }}\n', /^1:3 An unquoted \{\{/],
  ['a:\n\tb: 1\n', /^2:1 A tab.*spaces/],
  ['a: 1\nb:\u00a0c\nd: 1\n', /^2:3 A no-break space/],
  ['a:\n\u00a0\u00a0- b\n  c: 1\n', /^2:1 A no-break space/],
  ['```yaml\na: 1\n```\n', /^1:1 A Markdown code fence/],
  ['a: 1\n<<<<<<< HEAD\nb: 1\n', /^2:1 A merge conflict/],
  ['msg: Note: this\n', /^1:6 A colon and a space/],
  ['a: "\\d"\n', /^1:5 .*Double the backslash/],
  ['a: 1\nb: "open\nc: 2\n', /^2:4 .*never closed/],
  ['a: *.conf\n', /^1:4 .*quote a value that starts with \*/],
  ['a: &a [*a]\n', /^1:8 .*inside its own anchor/],
  ['a: 1\n---\nb: 2\n', /^2:1 A second YAML document/],
  ['a: 2023-02-30\n', /^1:4 .*not a valid timestamp/],
])('%j is refused with its place and cause', (text, expected) => {
  expect(refusal(() => parse(text))).toMatch(expected);
});

describe('encodings', () => {
  const utf16 = Buffer.from('\ufeffa: é\r\n', 'utf16le');

  test('a byte-order mark and CRLF change nothing', () => {
    expect(toJson(loadYamlFile(saved('\ufeffa: |\r\n  é\r\n')))).toEqual({ a: 'é\n' });
  });

  test('UTF-16 is read only on request', () => {
    expect(refusal(() => loadYamlFile(saved(utf16)))).toMatch(/UTF-16.*Save the file as UTF-8/);
    for (const bytes of [utf16, Buffer.from(utf16).swap16()]) {
      expect(toJson(loadYamlFile(saved(bytes), { allowUtf16: true }))).toEqual({ a: 'é' });
    }
  });

  test('a legacy encoding is named at its first byte', () => {
    expect(refusal(() => loadYamlFile(saved(Buffer.from('a: 1\nb: é\n', 'latin1'))))).toMatch(/^2:4 .*legacy encoding/);
  });
});

describe('limits', () => {
  test('file size', () => {
    const file = saved('');
    truncateSync(file, YAML_LIMITS.fileBytes + 1);
    expect(refusal(() => loadYamlFile(file))).toMatch(/larger than/);
  });

  test('alias expansion', () => {
    const levels = Array.from(
      { length: 12 },
      (_, level) => `l${level + 1}: &l${level + 1} [${`*l${level}, `.repeat(9)}]`,
    );
    expect(refusal(() => parse(['l0: &l0 x', ...levels].join('\n')))).toMatch(/Aliases expand/);
  });

  test.each(['[', '- ', '{a: '])('nesting of %j', (opener) => {
    expect(refusal(() => parse(opener.repeat(100_000)))).toMatch(/nested more than/);
  });
});
