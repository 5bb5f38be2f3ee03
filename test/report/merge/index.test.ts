import { join } from 'node:path';
import { describe, expect, it } from 'vitest';
import { InputError } from '../../../src/model/errors.js';
import { coveragePercent } from '../../../src/report/coverage.js';
import { mergeReports } from '../../../src/report/merge/index.js';
import { readReports } from '../../../src/report/merge/read.js';
import { exitCodeOf } from '../../../src/report/verdict.js';
import { rolecall } from '../../support/cli.js';
import { folderWith } from '../../support/scenario.js';
import { SAVED_REPORT, savedReport, savedWith } from '../saved-report.js';

/** A passing report of one job. */
const part = (target: string, fields = {}, ofJob = {}) =>
  savedWith(({ results }) => ({ results: [{ ...results[2], target, ...ofJob }], ...fields }));

const shard = (index: number, total: number, plan = 'p') =>
  part(`${plan}${index}`, { shards: [{ index, total, plan }] });

function merge(reports: unknown[], options = {}) {
  const files = reports.map((each, at) => [`${at}.json`, typeof each === 'string' ? each : JSON.stringify(each)]);
  return mergeReports(readReports([folderWith(Object.fromEntries(files))]), options);
}

const errorsOf = (report) => report.results.flatMap(({ error }) => error?.message ?? []);

describe('merge', () => {
  it('opens a report of format 1 whole', async () => {
    const { stdout, exitCode } = await rolecall(folderWith({}), ['merge', SAVED_REPORT, '--reporter', 'json']);
    expect(JSON.parse(stdout)).toEqual(savedReport());
    expect(exitCode).toBe(1);
  });

  it('keeps fields that it does not know', () => {
    const later = part('b', { host: 'second', cost: 2 }, { energy: 3 });
    Object.assign(later.results[0].runs[0].tasks[0], { memory: 4 });
    Object.assign(later.coverage[0], { digest: 'd' });
    const merged = merge([later, part('a', { host: 'other', queue: 5 })]);
    expect(merged).toMatchObject({ host: 'second', cost: 2, queue: 5, passed: true });
    expect(merged.results[0]).toEqual(later.results[0]);
    expect(merged.coverage[0].digest).toBe('d');
  });

  it.each([
    ['passes', {}, {}, 0],
    ['a failure', {}, { status: 'failed' }, 1],
    ['a bad file', {}, { status: 'error', error: { kind: 'input', message: 'x' } }, 2],
    ['a dead container', {}, { status: 'error', error: { kind: 'environment', message: 'x' } }, 3],
    ['an interruption', { interrupted: true, notRun: 1 }, {}, 130],
    ['an interruption before any job ended', { interrupted: true, results: [] }, {}, 130],
  ])('exits as the whole would with %s', (_, fields, ofJob, code) => {
    const merged = merge([part('a'), part('b', fields, ofJob), part('c')]);
    expect([exitCodeOf(merged), merged.passed]).toEqual([code, code === 0]);
  });

  it('adds coverage up, and judges the sum', () => {
    const covering = (target: string, ...hits: number[]) => {
      const points = hits.map((each, at) => ({ kind: 'task', name: 't', line: at + 1, endLine: at + 1, hits: each }));
      return part(target, { coverage: [{ file: 'f', points }], minCoverage: 60 });
    };
    const parts = [covering('a', 1, 0, 0), covering('b', 0, 2, 0)];
    expect(parts.map(({ passed }) => passed)).toEqual([false, false]);
    expect([merge(parts).passed, coveragePercent(merge(parts).coverage)]).toEqual([true, 66.6]);
    expect(exitCodeOf(merge(parts, { minCoverage: 70 }))).toBe(1);
    expect(exitCodeOf(merge(parts.slice(1)))).toBe(1);
    expect(() => merge([parts[0], part('b', { coverage: undefined })])).toThrow('1.json holds no coverage');
  });

  it('does not pass without every shard, in one merge or in several', () => {
    const partial = merge([shard(1, 3), shard(3, 3)]);
    expect([exitCodeOf(partial), errorsOf(partial)]).toEqual([2, ['No report holds shard 2/3.']]);
    expect(errorsOf(merge([partial]))).toEqual(['No report holds shard 2/3.']);
    expect(merge([partial, shard(2, 3)]).passed).toBe(true);
  });

  it('does not take shards of two plans for one', () => {
    expect(errorsOf(merge([shard(1, 2), shard(2, 2, 'q')]))).toEqual([
      expect.stringContaining('shard 2/2 of plan p; the reports come from different plans'),
      expect.stringContaining('shard 1/2 of plan q'),
    ]);
    expect(merge([shard(1, 2), shard(2, 2), shard(1, 2, 'q'), shard(2, 2, 'q')]).passed).toBe(true);
  });

  it('does not pass without every entry of the matrix', () => {
    const entry = { scenario: 'sound', file: 'scenarios/sound.yml', engine: 'embedded', ansible: '', command: 'c' };
    const planned = ['a', 'b'].map((target) => ({ ...entry, target }));
    const partial = merge([part('a')], { planned });
    expect([partial.passed, errorsOf(merge([partial]))]).toEqual([false, ['No report holds sound > b.']]);
    expect(
      merge([partial, part('b', {}, { engine: 'ansible', handedOver: { message: 'x' } })], { planned }).passed,
    ).toBe(true);
    const shards = ['1/2', '2/2'].map((name) => ({ shard: name, command: 'c' }));
    expect(errorsOf(merge([shard(1, 2)], { planned: shards }))).toEqual(['No report holds shard 2/2.']);
    expect(errorsOf(merge([part('a')], { planned: shards }))).toHaveLength(2);
  });

  it.each([
    ['', '1.json is empty'],
    [JSON.stringify(part('b')).slice(0, 500), '1.json is not JSON, or was cut short'],
    ['null', '1.json is not a Rolecall report'],
    [{ include: [] }, '1.json is not a Rolecall report'],
    [{ ...part('b'), version: 2 }, 'is in format 2, and this Rolecall reads format 1'],
    [part('b', { results: [] }), '1.json holds no results'],
    [part('b', {}, { status: 'fine' }), 'is damaged: results.0.status'],
    [part('b', {}, { runs: [{ phase: 'converge' }] }), 'is damaged: results.0.runs.0.recap'],
    [part('b', {}, { checks: savedReport().results[0].checks }), 'says that it passed, but holds a failure'],
    [{ ...part('b'), passed: false }, 'says that it failed, but holds no failure'],
    [part('b', { notRun: 1 }), 'jobs that never started'],
    [part('a'), /Both \S+0.json and \S+1.json hold the job "sound > a"/],
  ])('refuses bad report %#', (report, message) => {
    expect(() => merge([part('a'), report])).toThrow(message);
    expect(() => merge([part('a'), report])).toThrow(InputError);
  });

  it('refuses a path with no report, and a file given twice', () => {
    expect(() => readReports([folderWith({ 'notes.txt': '' })])).toThrow('holds no .json file');
    expect(() => readReports([join(folderWith({}), 'gone.json')])).toThrow('There is no file or folder');
    expect(() => mergeReports(readReports([SAVED_REPORT, SAVED_REPORT]))).toThrow('hold the job');
  });
});
