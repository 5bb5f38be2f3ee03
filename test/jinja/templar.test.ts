import { mkdtempSync, rmSync, writeFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { fileURLToPath } from 'node:url';
import { describe, expect, onTestFinished, test } from 'vitest';
import { loopOptions } from '../../src/jinja/lookups/index.js';
import type { BorrowedPlugins, TemplateHost } from '../../src/jinja/plugin.js';
import { createTemplar, mapScope } from '../../src/jinja/templar.js';
import { InputError, UnsupportedError } from '../../src/model/errors.js';
import { toDict, toJson } from '../../src/python/convert.js';
import { TemplateSyntaxError, UndefinedError } from '../../src/python/errors.js';
import { Computed, type RawDict, Template } from '../../src/python/values.js';
import { parseYaml } from '../../src/yaml/load.js';

const yaml = (text: string) => parseYaml(text, { file: '/role/vars.yml', trusted: true }) as RawDict;
const templarOf = (variables = '{}', host: TemplateHost = {}) => createTemplar(mapScope(yaml(variables)), host);

function caught(run: () => unknown): unknown {
  try {
    run();
  } catch (error) {
    return error;
  }
  throw new Error('Nothing was thrown');
}

describe('variables', () => {
  test('later maps win, even with None', () => {
    const templar = createTemplar(mapScope(yaml('{a: 1, b: 1}'), yaml('{b: null}')));
    expect(toJson(templar.evaluate('[a, b, vars.a, vars | list]'))).toEqual([1, null, 1, ['a', 'b']]);
  });

  test('added variables reach templates of the scope, and only in the new templar', () => {
    const templar = templarOf('greeting: "hi {{ item }}"');
    expect(templar.with(new Map([['item', 'you']])).evaluate('greeting')).toBe('hi you');
    expect(() => templar.evaluate('greeting')).toThrow(UndefinedError);
  });

  test('a plain string is never templated', () => {
    const templar = createTemplar(mapScope(toDict({ stdout: '{{ 6 * 7 }}' })));
    expect(templar.resolve('{{ 6 * 7 }}')).toBe('{{ 6 * 7 }}');
    expect(templar.evaluate("[stdout, lookup('list', stdout), lookup('vars', 'stdout')]")).toEqual(
      Array(3).fill('{{ 6 * 7 }}'),
    );
  });

  test('an entry is worked out only when read, and once in a template', () => {
    let calls = 0;
    const table = new Map([['costly', new Computed(() => ++calls)]]);
    const templar = createTemplar(mapScope(new Map([['table', table]])));
    expect(templar.evaluate('table | length')).toBe(1);
    expect(calls).toBe(0);
    expect(templar.evaluate('table.costly + table.costly')).toBe(2);
  });

  test("a template's changes do not reach the scope", () => {
    const templar = templarOf('table: {list: [1], rows: [{}]}');
    templar.evaluate('[table.list.append(2), table.rows[0].update(a=1), table.pop("list")]');
    expect(toJson(templar.evaluate('table'))).toEqual({ list: [1], rows: [{}] });
  });

  test('a with_ loop templates its terms, and first_found passes over undefined ones', () => {
    const templar = templarOf('list: [1, [2]]');
    expect(templar.lookup('items', new Template('{{ list }}'))).toEqual([1, 2]);
    expect(() => templar.lookup('items', [new Template('{{ nope }}')])).toThrow(UndefinedError);
    const [file, options] = [fileURLToPath(import.meta.url), loopOptions('first_found', 'debug')];
    expect(templar.lookup('first_found', [new Template('{{ nope }}'), file], options)).toEqual([file]);
  });
});

describe('plugins that are not ours', () => {
  const borrowed: BorrowedPlugins = {
    overrides: (_, name) => name === 'upper',
    filter: (name) => (['upper', 'acme.tools.twice'].includes(name) ? (input) => `${input}${input}` : undefined),
    test: () => undefined,
    lookup: () => undefined,
  };

  test('are asked of the host, whose own may replace ours', () => {
    const expression = "['a' | acme.tools.twice, 'b' | upper, 'c' | ansible.builtin.upper]";
    expect(templarOf('{}', { borrowed }).evaluate(expression)).toEqual(['aa', 'bb', 'C']);
  });

  test('fail as in Ansible when it has none either, and under an `if` only when reached', () => {
    const templar = templarOf('{}', { borrowed });
    expect(() => templar.evaluate('true or 1 | nosuch')).toThrow(TemplateSyntaxError);
    expect(() => templar.evaluate("lookup('nosuch', errors='ignore')")).toThrow(
      "The lookup plugin 'nosuch' was not found.",
    );
    expect(templar.evaluate('1 if true else 1 | nosuch')).toBe(1);
    expect(templar.resolve(new Template('{% if false %}{{ 1 is nosuch }}{% endif %}'))).toBe(null);
  });

  test('are refused at their place, with the nearest name, when there is nobody to ask', () => {
    const error = caught(() => templarOf('\nname: "{{ 1 | uper }}"').evaluate("name | default('hidden')"));
    expect(error).toBeInstanceOf(UnsupportedError);
    expect(error).toMatchObject({ fix: 'Did you mean "upper"?', location: { file: '/role/vars.yml', line: 2 } });
  });
});

test.each([
  "{{ lookup('nosuch', errors='ignore') }}",
  "{{ [1] | map('nosuch') | length }}",
  "{{ 'a'.encode().upper() | default(1) }}",
  '{{ 0.5.hex() }}',
  '{{ (0 - 1) ** 0.5 }}',
  '{{ lipsum() }}',
  "{{ '&eacute;' | striptags }}",
  "{{ 'a'.encode('cp1252') }}",
  '{% set a = "\\N{BULLET}" %}',
  '{% autoescape true %}{% endautoescape %}',
])('refuses %s', (source) => {
  expect(() => templarOf().resolve(new Template(source))).toThrow(UnsupportedError);
});

test('a string from a variable is not evaluated again as a condition', () => {
  expect(() => templarOf('text: 1 == 1').condition(new Template('{{ text }}'))).toThrow(UnsupportedError);
});

describe('template files', () => {
  const render = (source: string, settings = {}) => templarOf().renderFile(source, { file: '/role/a.j2', settings });

  test.each([
    ['a\n\n{{ nope }}\n', 3],
    ['a\n{% for x in [0] %}\n{{ 1 / x }}\n{% endfor %}', 3],
    ['a\n{{ 1 | length }}\n', 2],
    ['a\n{{ 1 | nosuch }}\n', 2],
    ['#jinja2:trim_blocks:False\n\n{{ 1 + }}', 3],
  ])('a failure in %j names line %i', (source, line) => {
    expect(caught(() => render(source))).toMatchObject({ location: { file: '/role/a.j2', line } });
  });

  test("take the task's settings", () => {
    const settings = { variable_start_string: '[[', variable_end_string: ']]', newline_sequence: '\r\n' };
    expect(render('[[ 1 ]]\n{{ 2 }}\n', settings)).toBe('1\r\n{{ 2 }}\r\n');
  });

  test('an included file is named in its failures, and may not include itself for ever', () => {
    const folder = mkdtempSync(join(tmpdir(), 'rolecall-include-'));
    onTestFinished(() => rmSync(folder, { recursive: true }));
    writeFileSync(join(folder, 'hole.j2'), 'a\n{{ nope }}');
    writeFileSync(join(folder, 'again.j2'), "{% include 'again.j2' %}");
    const include = (name: string) => templarOf().renderFile(`{% include '${name}' %}`, { file: join(folder, 'a.j2') });
    expect(caught(() => include('hole.j2'))).toMatchObject({ location: { file: join(folder, 'hole.j2'), line: 2 } });
    const placeOf = (source: string) =>
      caught(() => templarOf().renderFile(source, { file: join(folder, 'a.j2') })).location;
    writeFileSync(join(folder, 'parts.j2'), '{% macro m(x) %}\n{{ 1 / x }}{% endmacro %}');
    writeFileSync(join(folder, 'base.j2'), '{% block b %}{% endblock %}');
    const imported = "{% from 'parts.j2' import m %}\n\n\n";
    expect(placeOf(`${imported}{{ m(0) }}`)).toEqual({ file: join(folder, 'parts.j2'), line: 2 });
    expect(placeOf(`${imported}{{ m(1, 2) }}`)).toEqual({ file: join(folder, 'a.j2'), line: 4 });
    expect(placeOf("{% extends 'base.j2' %}{% block b %}\n\n{{ nope }}{% endblock %}")).toEqual({
      file: join(folder, 'a.j2'),
      line: 3,
    });
    expect(() => include('again.j2')).toThrow(InputError);
  });
});
