import { afterAll, describe, expect, test } from 'vitest';
import { FOLLOWED_VERSIONS } from '../../src/model/follows.js';
import { caseFrom, describeDifferences, ParityRunner, parseCases } from './runner/index.js';
import {
  currentRecord,
  isCurrent,
  loadCases,
  loadRecordSets,
  loadRecords,
  recordedTopics,
  topics,
} from './runner/store.js';

const runner = new ParityRunner();
afterAll(() => runner.close());

test('records are those of the case files, and no others', () => {
  expect(recordedTopics()).toEqual(topics());
  for (const topic of topics()) {
    const names = loadCases(topic).map(({ name }) => name);
    expect(Object.keys(loadRecords(topic)).sort(), topic).toEqual(names.sort());
  }
});

test.each(FOLLOWED_VERSIONS)('every case has a current record from %s', (version) => {
  const lacksRecords = (topic: string): boolean => {
    const records = loadRecordSets(topic)[version];
    return loadCases(topic).some((parityCase) => !isCurrent(records[parityCase.name], parityCase));
  };
  expect(topics().filter(lacksRecords)).toEqual([]);
  expect(topics()).toEqual(expect.arrayContaining(recordedTopics(version)));
});

describe('real Ansible still does what was recorded', () => {
  const areas = [...new Set(topics().map((topic) => topic.split('/')[0]))];
  test.each(areas)('for the first light case of %s', { tags: 'live' }, async (area) => {
    const [{ topic, parityCase }] = topics()
      .filter((name) => name.startsWith(`${area}/`))
      .flatMap((name) => loadCases(name).map((found) => ({ topic: name, parityCase: found })))
      .filter(({ parityCase: { fresh, runs, watch } }) => !fresh && watch.length === 0 && runs.length === 1);
    const record = currentRecord(topic, loadRecords(topic), parityCase);
    expect(describeDifferences(record, await runner.run(parityCase, 'ansible'))).toEqual([]);
  });
});

describe('the runner', () => {
  const writing = (word: string) => caseFrom({ name: 'a', tasks: [{ shell: `echo ${word} | tee /tmp/case/a` }] });

  test('refuses a record that is missing or stale', () => {
    const records = { a: { fingerprint: writing('one').fingerprint, runs: [], files: {} } };
    expect(currentRecord('x/y', records, writing('one'))).toBe(records.a);
    expect(() => currentRecord('x/y', records, writing('two'))).toThrow('stale. Run: npm run parity -- --record x/y');
    expect(() => currentRecord('x/y', {}, writing('one'))).toThrow('missing');
  });

  test('sees a difference in a result and in a file', { tags: 'live' }, async () => {
    const found = describeDifferences(
      await runner.run(writing('one'), 'embedded'),
      await runner.run(writing('two'), 'embedded'),
    );
    expect(found).toContain('run 1, target, task 1 "shell" result.stdout: Ansible "one", got "two"');
    expect(found).toContain('file target:/tmp/case/a.text: Ansible "one\\n", got "two\\n"');
  });

  test('passes scalars on as they were typed', () => {
    const [{ files }] = parseCases(
      '- { name: a, vars: { a: &m 0644, b: "0644", c: *m, d: !unsafe x }, tasks: [] }',
      'test',
    );
    expect(files['site.yml']).toContain('{ a: 0644, b: "0644", c: 0644, d: !unsafe x }');
  });
});
