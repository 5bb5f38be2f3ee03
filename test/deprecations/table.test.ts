import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import { describe, expect, test } from 'vitest';
import { recognise } from '../../src/executor/deprecations/describe.js';
import {
  DEPRECATED_SETTINGS,
  DEPRECATIONS,
  type DeprecationKind,
  isDeprecatedIn,
  rowOf,
} from '../../src/model/deprecations.js';
import { FOLLOWED_VERSIONS } from '../../src/model/follows.js';
import { CASES, recordOf } from './cases.js';

const KINDS = (Object.keys(DEPRECATIONS) as DeprecationKind[]).filter((kind) => rowOf(kind).printedAs);

const placeOf = (line: string) => line.split(' ')[0] as string;
const isMarkedNo = (place: string) => {
  const [file, line] = place.split(':');
  return readFileSync(join(CASES, file as string), 'utf8')
    .split('\n')
    [Number(line) - 1]?.endsWith('# no');
};

describe.each(FOLLOWED_VERSIONS)('ansible-core %s', (version) => {
  const { printed, reported, settings } = recordOf(version);

  test('prints just the rows that the table gives it, with their removal', () => {
    const seen = printed.flatMap((line) => {
      const known = recognise({ message: line.slice(placeOf(line).length + 1) });
      return known ? `${known.kind} ${/removed from .*? version (\d\.\d+)/s.exec(line)?.[1]}` : [];
    });
    const rows = KINDS.filter((kind) => isDeprecatedIn(version, rowOf(kind)));
    expect([...new Set(seen)].sort()).toEqual(rows.map((kind) => `${kind} ${rowOf(kind).removedIn}`).sort());
  });

  test('each line that it names is reported, but those that only pass a value on, or that we tell at their task', () => {
    const places = new Set(reported.map(placeOf));
    const missed = printed.map(placeOf).filter((place) => /:\d+$/.test(place) && !places.has(place));
    expect(missed.filter((place) => !isMarkedNo(place))).toEqual([]);
  });

  test('no near miss is reported', () => {
    expect(reported.filter((line) => placeOf(line) === '-' || isMarkedNo(placeOf(line)))).toEqual([]);
  });

  test("only the role's own plugins are told in other words, and without their secrets", () => {
    expect(reported.filter((line) => line.includes(' other ') && !line.startsWith('role/tasks/plugins.yml'))).toEqual(
      [],
    );
    expect(reported.join('\n')).not.toContain('hunter-two');
  });

  test('has just the deprecated settings of the table', () => {
    const ours = Object.entries(DEPRECATED_SETTINGS).flatMap(([name, { key, variable, kind = 'setting', ...own }]) => {
      const row = { ...rowOf(kind), ...own };
      return isDeprecatedIn(version, row) ? [[name, [key, variable, row.removedIn].filter(Boolean)]] : [];
    });
    expect(Object.fromEntries(ours)).toEqual(settings);
  });
});
