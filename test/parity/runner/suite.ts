import { isDeepStrictEqual } from 'node:util';
import { afterAll, describe, expect, test } from 'vitest';
import { FOLLOWED_VERSIONS, followsFor } from '../../../src/model/follows.js';
import { NATIVE_TOPICS } from '../packages/native-topics.js';
import type { ParityCase } from './case.js';
import { watchFollows } from './consulted.js';
import { describeDifferences, type Observation } from './observation.js';
import { ParityRunner, type VersionOptions } from './runner.js';
import { currentRecord, loadCases, loadRecordSets, type Records, topics } from './store.js';

/** What Ansible did up to the point where the embedded executor stopped. */
function asFarAs(stopped: Observation, record: Observation): Observation {
  const runs = stopped.runs.map((run, index) => {
    if (index < stopped.runs.length - 1) return record.runs[index];
    const tasks = Object.entries(run.tasks).map(([host, { length }]) => [
      host,
      record.runs[index].tasks[host]?.slice(0, length) ?? [],
    ]);
    return { ...run, tasks: Object.fromEntries(tasks) };
  });
  return { runs, files: stopped.files };
}

/**
 * Declares a test for each case in one of `parts` shares of the case files, so that test files run side by side.
 * Only the first version is installed, so under the others a case is held to its record up to where it would borrow.
 */
export function holdEmbeddedToRecords(part: number, parts: number): void {
  const runner = new ParityRunner();
  afterAll(() => runner.close());

  async function differencesFrom(record: Observation, parityCase: ParityCase, options: VersionOptions) {
    const actual = await runner.run(parityCase, 'embedded', options);
    return describeDifferences(runner.stoppedToBorrow ? asFarAs(actual, record) : record, actual);
  }

  /** A case that asks Ansible what is installed goes another way without one, under the first version too. */
  async function asksAnsible(records: Records, parityCase: ParityCase): Promise<boolean> {
    return (await differencesFrom(records[parityCase.name], parityCase, { borrows: false })).length > 0;
  }

  describe.each(topics().filter((_, index) => index % parts === part - 1))('%s', (topic) => {
    const sets = loadRecordSets(topic);
    for (const parityCase of loadCases(topic)) {
      test(parityCase.name, async () => {
        let last: { record: Observation; watch: ReturnType<typeof watchFollows> } | undefined;
        for (const version of FOLLOWED_VERSIONS) {
          const record = currentRecord(topic, sets[version], parityCase, version);
          const follows = followsFor(version);
          if (last && isDeepStrictEqual(record, last.record) && !last.watch.wouldDifferUnder(follows)) continue;
          const watch = watchFollows(follows);
          const found = await differencesFrom(record, parityCase, { version, follows: watch.follows, borrows: !last });
          const title = `${version} ${runner.refusal ?? ''}`;
          if (last && found.length > 0 && (await asksAnsible(sets[FOLLOWED_VERSIONS[0]], parityCase))) break;
          expect(found, title).toEqual([]);
          if (NATIVE_TOPICS.includes(topic)) expect(runner.borrowed).toEqual([]);
          last = { record, watch };
        }
      });
    }
  });
}
