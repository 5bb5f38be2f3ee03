/** @module-tag live */
import { expect, test } from 'vitest';
import { rolecall } from '../support/cli.js';
import { type Files, folderWith } from '../support/scenario.js';
import { lean, startRun } from './running.js';

const CAPPED = { NODE_OPTIONS: '--max-old-space-size=384' };

const levels = Array.from({ length: 12 }, (_, level) => `l${level + 1}: &l${level + 1} [${`*l${level}, `.repeat(10)}]`);
const PAST_A_FILE_LIMIT = {
  size: [`x: "${'a'.repeat(17 << 20)}"`, /16 MB/],
  aliases: [['l0: &l0 [a]', ...levels].join('\n'), /alias/i],
  nesting: [`x: ${'['.repeat(100_000)}`, /nested more than 200 deep/],
} as const;

const FILE_CASES = Object.keys(PAST_A_FILE_LIMIT).flatMap((limit) =>
  ['scenarios/default.yml', 'defaults/main.yml'].map((file) => [file, limit]),
);

test.each(FILE_CASES)('%s is refused past the limit on %s', async (file, limit) => {
  const [text, message] = PAST_A_FILE_LIMIT[limit];
  const folder = folderWith({ 'tasks/main.yml': '- debug:', 'scenarios/default.yml': lean(), [file]: text });
  const { exitCode, all } = await rolecall(folder, ['test'], { env: CAPPED });
  expect(all).toMatch(message);
  expect(all).toContain(file);
  expect(all.length).toBeLessThan(5000);
  expect(exitCode).toBe(2);
});

const shows = (template: string) => ({ 'tasks/main.yml': `- debug: { msg: "${template}" }\n  ignore_errors: true` });
const PAST_A_LIMIT: Record<string, [Files, RegExp]> = {
  'include-tasks': [{ 'tasks/main.yml': '- include_tasks: main.yml' }, /300/],
  'include-role': [{ 'tasks/main.yml': '- include_role: { name: "{{ role_path }}" }' }, /300/],
  'include-template': [
    { 'tasks/main.yml': '- template: { src: a.j2, dest: /a }', 'templates/a.j2': '{% include "a.j2" %}' },
    /75 levels/,
  ],
  'lookup-template': [
    { ...shows("{{ lookup('template', 'a.j2') }}"), 'templates/a.j2': "{{ lookup('template', 'a.j2') }}" },
    /75 levels/,
  ],
  output: [shows("{% for _ in range(1000) %}{{ 'a' * 1000000 }}{% endfor %}"), /67,108,864 characters/],
  items: [shows('{{ range(10 ** 9) | list }}'), /1,000,000 items/],
  regex: [shows("{{ ('a' * 60 ~ '!') is match('(a+)+$') }}"), /more than 5 seconds/],
  'endless-file': [shows("{{ lookup('file', '/dev/zero') }}"), /67,108,864 bytes/],
  'pipe-output': [shows("{{ lookup('pipe', 'yes') }}"), /67,108,864 bytes/],
};

test('a role that is past a limit is refused at its line, whatever errors it ignores', async () => {
  const files = Object.entries(PAST_A_LIMIT).flatMap(([name, [role]]) => [
    [`scenarios/${name}.yml`, lean(`role: ../roles/${name}`)],
    ...Object.entries(role).map(([file, text]) => [`roles/${name}/${file}`, text]),
  ]);
  const run = startRun(folderWith(Object.fromEntries(files)), ['--engine', 'embedded'], CAPPED);
  const { exitCode, report, output } = await run.ended();
  expect(exitCode, output).toBe(2);
  expect(Object.fromEntries(report.results.map((job) => [job.scenario, job.error]))).toMatchObject(
    Object.fromEntries(
      Object.entries(PAST_A_LIMIT).map(([name, [, message]]) => [
        name,
        { kind: 'input', message: expect.stringMatching(message), location: { line: 1 } },
      ]),
    ),
  );
});

test.each([
  ['a file that imports itself', { 'tasks/main.yml': '- import_tasks: main.yml' }, 2, /itself/],
  ['a role that depends on itself', { 'meta/main.yml': 'dependencies: [role]' }, 2, /itself|recursi/],
  ['a variable that holds itself', { 'defaults/main.yml': 'a: "{{ b }}"\nb: "{{ a }}"' }, 1, /recursive loop/i],
])('%s is named', async (_, files, code, message) => {
  const folder = folderWith({
    'tasks/main.yml': '- debug: { msg: "{{ a }}" }',
    'scenarios/default.yml': lean(),
    ...files,
  });
  const { exitCode, output } = await startRun(folder, [], CAPPED).ended();
  expect(output).toMatch(message);
  expect(exitCode).toBe(code);
});
