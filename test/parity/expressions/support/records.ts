import { existsSync, mkdirSync, readFileSync, writeFileSync } from 'node:fs';
import { dirname, join } from 'node:path';
import { FOLLOWED_VERSIONS, type FollowedVersion } from '../../../../src/model/follows.js';
import type { Outcome } from './outcomes.js';
import { TOPICS_FOLDER, type Topic } from './topics.js';

/** A later version's file holds the outcomes that differ from the version before, each with its `index`. */
type Entry = Outcome & { case: string; index?: number };

const [FIRST] = FOLLOWED_VERSIONS;
const recordPath = ({ name }: Topic, version: FollowedVersion) =>
  join(TOPICS_FOLDER, version === FIRST ? 'records' : `later-records/${version}`, `${name}.json`);

/** Takes the outcomes of every version, oldest first. */
export function writeRecords(topic: Topic, outcomes: Outcome[][]): void {
  for (const [at, version] of FOLLOWED_VERSIONS.entries()) {
    const lines = topic.cases.flatMap(({ label }, index) => {
      const outcome = outcomes[at][index];
      if (at === 0) return JSON.stringify({ case: label, ...outcome });
      const isSame = JSON.stringify(outcome) === JSON.stringify(outcomes[at - 1][index]);
      return isSame ? [] : JSON.stringify({ index, case: label, ...outcome });
    });
    const file = recordPath(topic, version);
    mkdirSync(dirname(file), { recursive: true });
    writeFileSync(file, `{"digest":"${topic.digest}","outcomes":[${lines.map((line) => `\n${line}`).join(',')}\n]}\n`);
  }
}

export function readRecord(topic: Topic, version: FollowedVersion): Outcome[] {
  const outcomes: Outcome[] = [];
  for (const each of FOLLOWED_VERSIONS.slice(0, FOLLOWED_VERSIONS.indexOf(version) + 1)) {
    const file = recordPath(topic, each);
    const record = existsSync(file) ? JSON.parse(readFileSync(file, 'utf8')) : undefined;
    if (record?.digest !== topic.digest) {
      throw new Error(
        `${topic.name}.yml has no current record from ${each}. Run: npx tsx scripts/parity-expressions.ts --record ${topic.name}`,
      );
    }
    for (const [position, entry] of (record.outcomes as Entry[]).entries()) outcomes[entry.index ?? position] = entry;
  }
  return outcomes;
}
