/** @module-tag live */
import { spawnSync } from 'node:child_process';
import { expect, test } from 'vitest';

const doubling = (step: string) =>
  `{% set n = namespace(x=['ab']) %}{% for _ in range(99) %}{% set n.x = ${step} %}{% endfor %}`;

const PAST_A_LIMIT = [
  `{{ ${'('.repeat(5000)}1${')'.repeat(5000)} }}`,
  `{{ ${'not '.repeat(5000)}1 }}`,
  `{{ 1${' + 1'.repeat(200)} }}`,
  `{{ 1${' + 1'.repeat(50_000)} }}`,
  `{{ ${'1 if 0 else '.repeat(5000)}1 }}`,
  `${'{% if 1 %}'.repeat(5000)}${'{% endif %}'.repeat(5000)}`,
  '{% macro f() %}{{ f() }}{% endmacro %}{{ f() }}',
  '{% for x in [1] recursive %}{{ loop([1]) }}{% endfor %}',
  '{{ range(10 ** 12) | list }}',
  "{{ 'a' * 10 ** 12 }}",
  '{{ [1] * 10 ** 12 }}',
  '{{ 9 ** (9 ** 9) }}',
  "{{ '%999999999999d' % 1 }}",
  "{{ '{:.999999999f}'.format(1) }}",
  "{{ '{:099999999999,}'.format(1) }}",
  "{{ 'a' | center(10 ** 12) }}",
  '{{ [1] | slice(10 ** 12) }}',
  "{{ ('a' * 60000000) | list | length }}",
  "{{ ('a,' * 30000000).split(',') | length }}",
  "{{ ('a' * 10000) | replace('a', 'b' * 100000) }}",
  "{{ (['a' * 1000000] * 100000) | string }}",
  "{% set a = 'a' * 1000000 %}{% for _ in range(1000) %}{{ a }}{% endfor %}",
  '{% for a in range(100000) %}{% for b in range(100000) %}{% endfor %}{% endfor %}',
  '{% set a = [1] %}{% for x in a %}{% set _ = a.extend(range(100)) %}{% endfor %}',
  doubling('n.x + n.x'),
  doubling('n.x ~ n.x'),
  `${doubling('[n.x, n.x]')}{{ n.x }}`,
];

const RUNNER = `
  import { readFileSync } from 'node:fs';
  import { createTemplar, mapScope } from './src/jinja/templar.ts';
  import { Template } from './src/python/values.ts';
  for (const source of JSON.parse(readFileSync(0, 'utf8'))) {
    try {
      createTemplar(mapScope()).resolve(new Template(source));
      console.log('accepted');
    } catch (error) {
      console.log(error.name);
    }
  }`;

test('each template past a limit is refused, within 512 MB of heap', () => {
  const options = ['--max-old-space-size=512', '--import=tsx', '--input-type=module', '--eval', RUNNER];
  const { stdout } = spawnSync(process.execPath, options, {
    input: JSON.stringify(PAST_A_LIMIT),
    encoding: 'utf8',
    timeout: 150_000,
  });
  const answers = stdout.split('\n');
  expect(
    PAST_A_LIMIT.flatMap((source, index) =>
      answers[index] === 'InputError' ? [] : [`${answers[index]}: ${source.slice(0, 80)}`],
    ),
  ).toEqual([]);
});
