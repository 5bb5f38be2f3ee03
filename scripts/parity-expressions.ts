// Usage: parity-expressions.ts [--record | --embedded] [TOPIC...]
// By default, runs the cases under real Ansible and holds both the records and our templar to what it gives.
// --record rewrites the records from real Ansible first; --embedded uses the records alone.
import { parseArgs } from 'node:util';
import {
  ansibleOutcomes,
  differences,
  embeddedOutcomes,
  readRecord,
  writeRecord,
} from '../test/parity/expressions/support/outcomes.js';
import { loadTopic, topicNames } from '../test/parity/expressions/support/topics.js';

const { values: flags, positionals } = parseArgs({
  options: { record: { type: 'boolean' }, embedded: { type: 'boolean' } },
  allowPositionals: true,
});

const topics = (positionals.length > 0 ? positionals : topicNames()).map((name) => loadTopic(name));
const reference = flags.embedded ? topics.map(readRecord) : ansibleOutcomes(topics);

let count = 0;
for (const [index, topic] of topics.entries()) {
  const expected = reference[index] ?? [];
  if (flags.record) writeRecord(topic, expected);
  const found = [
    ...differences(topic, expected, readRecord(topic)).map((text) => `the record of ${text}`),
    ...differences(topic, expected, embeddedOutcomes(topic)),
  ];
  for (const text of found) console.log(`${topic.name}: ${text}`);
  count += found.length;
}

console.log(`${topics.reduce((total, { cases }) => total + cases.length, 0)} cases, ${count} differences`);
process.exitCode = count === 0 ? 0 : 1;
