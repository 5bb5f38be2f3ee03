// Usage: parity-expressions.ts [--record | --embedded] [TOPIC...]
// By default, runs the cases under each version of real Ansible and holds both the records and our templar to what it gives.
// --record rewrites the records from real Ansible first; --embedded uses the records alone.
import { parseArgs } from 'node:util';
import { FOLLOWED_VERSIONS, followsFor } from '../src/model/follows.js';
import {
  ansibleOutcomes,
  differences,
  embeddedOutcomes,
  type Outcome,
} from '../test/parity/expressions/support/outcomes.js';
import { readRecord, writeRecords } from '../test/parity/expressions/support/records.js';
import { loadTopic, topicNames } from '../test/parity/expressions/support/topics.js';
import { realAnsible } from '../test/parity/runner/installs.js';

const { values: flags, positionals } = parseArgs({
  options: { record: { type: 'boolean' }, embedded: { type: 'boolean' } },
  allowPositionals: true,
});

const topics = (positionals.length > 0 ? positionals : topicNames()).map((name) => loadTopic(name));
/** By version, then topic. */
const reference: Outcome[][][] = [];
for (const version of FOLLOWED_VERSIONS) {
  reference.push(
    flags.embedded
      ? topics.map((topic) => readRecord(topic, version))
      : ansibleOutcomes(topics, (await realAnsible(version)).python),
  );
}

let count = 0;
for (const [index, topic] of topics.entries()) {
  const outcomes = reference.map((ofVersion) => ofVersion[index] ?? []);
  if (flags.record) writeRecords(topic, outcomes);
  for (const [at, version] of FOLLOWED_VERSIONS.entries()) {
    const expected = outcomes[at] ?? [];
    const found = [
      ...differences(topic, expected, readRecord(topic, version)).map((text) => `the record of ${text}`),
      ...differences(topic, expected, embeddedOutcomes(topic, followsFor(version))),
    ];
    for (const text of found) console.log(`${version} ${topic.name}: ${text}`);
    count += found.length;
  }
}

const total = topics.reduce((sum, { cases }) => sum + cases.length, 0);
console.log(`${total} cases on ${FOLLOWED_VERSIONS.length} versions, ${count} differences`);
process.exitCode = count === 0 ? 0 : 1;
